import { testSeverities } from '../../support/severities.js';

testSeverities('security/no-csrf-disabled', (code) => `import guard from 'lusca';\n${code}`, [
  ['handed to a package', 'guard({ csrf: false });', 'error'],
  ['through constants', 'const off = false; const options = { csrf: off }; guard(options);', 'error'],
  ['a lone object', 'export const options = { csrfProtection: false };', 'warning'],
  ['a default that can be overridden', 'guard({ csrf: false, ...given });', 'warning'],
  ['switched on', 'guard({ csrf: true });'],
  ['outside production', 'if (process.env.NODE_ENV !== "production") guard({ csrf: false });'],
  ['named for tests', 'export const testOptions = { csrf: false };'],
]);
