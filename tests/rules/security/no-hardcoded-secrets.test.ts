import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';
import { generated, githubToken } from '../../support/secrets.js';
import { placesOf, testSeverities } from '../../support/severities.js';

const ID = 'security/no-hardcoded-secrets';
const pem = (body: string) => `\`-----BEGIN ${'PRIVATE'} KEY-----\n${body}\n\``;

testSeverities(ID, (code) => code, [
  ['a GitHub token under any name', `use('${githubToken}');`, 'error'],
  ['a token inside a template', `const header = \`token ${githubToken} \${x}\`;`, 'error'],
  ['an AWS key', `const id = 'AKIA${generated(16).toUpperCase()}';`, 'error'],
  ['a live key', `const a = 'sk_${'live'}_${generated(24)}';`, 'error'],
  ['a private key', `const key = ${pem(generated(64))};`, 'error'],
  ['a test key', `const a = 'sk_${'test'}_${generated(24)}';`, 'warning'],
  ['a signed token', `const a = 'eyJ${generated(20)}.eyJ${generated(30)}.${generated(43)}';`, 'warning'],
  ['a password in a remote URL', `connect('postgres://app:${generated(12)}@db.corp.io/app');`, 'warning'],
  ['a generated value under a secret name', `class A { apiKey = '${generated(32)}'; }`, 'warning'],
  ['a fallback', `const o = { secret: process.env.S ?? '${generated(20)}' };`, 'warning'],
  ['a default of the config', `config.get('JWT_SECRET', '${generated(20)}');`, 'warning'],
  ['a chosen password', `if (user.password === 'winter${2024}!') pass();`, 'warning'],
  ['a header name', `const API_KEY = 'x-api-key', AUTH_TOKEN = 'X-Amz-Security-Token';`],
  ['a variable name', `const secret = 'AUTH0_CLIENT_SECRET', password = 'DB_PASSWORD_V2';`],
  ['a permission', `enum P { ResetPassword = 'users:password:reset', Token = 'oauth2.accessToken.create' }`],
  ['a route and a sentence', `const o = { password: '/auth/v2/password', secret: 'Must have 8 characters!' };`],
  ['a placeholder', `const apiKey = 'your-api-key-1234567890', b = 'ghp_${'x'.repeat(36)}';`],
  ["AWS's own example", `const id = 'AKIA${'IOSFODNN7'}EXAMPLE';`],
  ['a publishable key', `const apiKey = 'pk_${'live'}_${generated(24)}', publicToken = '${generated(32)}';`],
  [
    "a search box's key",
    `const SEARCH_API_KEY = '${generated(32)}', o = { apiKey: '${generated(32)}', indexName: 'docs' };`,
  ],
  ['a seeded account', `//- src/database/seeds.ts\nconst user = { password: '${generated(12)}' };`],
  ['a digest', `const checksum = '${'0123456789abcdef'.repeat(4)}';`],
  ['the frame of a key alone', `const key = ${pem('${body}')};`],
  ['a local database', `connect('postgres://app:${generated(12)}@localhost/app');`],
  ['a key shown as a placeholder', `const KEY_PLACEHOLDER = ${pem(generated(64))}.trim();`, 'warning'],
  ['a token among test cases', `const testCases = [{ input: '${githubToken}' }];`, 'warning'],
  ['a token in a stub', `//- src/github-stub.ts\nuse('${githubToken}');`, 'warning'],
  ['a password in mock data', `//- src/mock-users.ts\nconst user = { password: '${generated(12)}' };`],
  ['a password in an end-to-end package', `//- packages/e2e-tests/src/login.ts\nconst password = '${generated(12)}';`],
  ['a password in a mockup feature', `//- src/mockup/db.ts\nconst password = '${generated(12)}';`, 'warning'],
  ['an example in API docs', `const o = { example: { token: '${generated(32)}' } };`],
]);

test('skips build output, but not a feature named build', async () => {
  const paths = ['dist/main.js', 'apps/api/build/main.js', 'coverage/a.js', 'src/build/main.ts'];
  const files = Object.fromEntries(paths.map((path) => [path, `use('${githubToken}');`]));
  expect(await placesOf(ID, files)).toEqual(['src/build/main.ts:1']);
});

test('has a fingerprint that says nothing of the value', async () => {
  const [first] = await findingsOf(ID, `const password = '${generated(12)}';`);
  const [second] = await findingsOf(ID, `const password = '${generated(14)}';`);
  expect(first).toMatchObject({ fingerprint: second?.fingerprint });
});

test('skips folders of tests and mocks, singular or plural', async () => {
  const paths = ['src/__test__/data.ts', 'src/__mock__/data.ts', 'src/__tests__/data.ts', 'src/data.ts'];
  const files = Object.fromEntries(paths.map((path) => [path, `use('${githubToken}');`]));
  expect(await placesOf(ID, files)).toEqual(['src/data.ts:1']);
});
