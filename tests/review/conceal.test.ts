import { expect, test } from 'vitest';
import { painter } from '../../src/report/terminal.js';
import { scanText } from '../../src/report/text.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { reviewOf, scanOf } from '../support/analyse.js';
import { generated, githubToken } from '../support/secrets.js';
import { gitApply } from './fixes/git-apply.js';

const body = generated(64);

test.each([
  ['reported', `use('${githubToken}');`, {}],
  ['suppressed', `use('${githubToken}'); // wirecheck-ignore-line`, {}],
  [
    'with its rule off',
    `use('${githubToken}');`,
    { '.github/wirecheck.yml': 'rules: { security/no-hardcoded-secrets: false }' },
  ],
  ['in a comment', `// ${githubToken}`, {}],
  ['over several lines', `use(\`-----BEGIN ${'PRIVATE'} KEY-----\n\n${body}\`);`, {}],
])("keeps a secret that is %s out of a neighbour's frame", async (_name, code, config) => {
  const files = { ...config, 'src/a.ts': `${code}\neval(shown);\n` };
  const result = await scanOf(files);
  const text = scanText(result, memorySnapshot(files), painter(false));
  expect(text).toContain('eval(shown)');
  for (const secret of [githubToken.slice(4), body]) expect(text + JSON.stringify(result)).not.toContain(secret);
});

const withSecret = (gap: string) => ({
  'src/a.ts': `import fs from 'fs';
import { Controller, Get } from '@nestjs/common';
@Controller() class A {
  @Get() async f() {
    use('${githubToken}');${gap}
    return fs.readFileSync('a');
  }
}
`,
});

test('narrows the context of a patch until it holds no secret', async () => {
  const files = withSecret('\n');
  const { combinedFix, introduced } = await reviewOf({}, files);
  expect(JSON.stringify([combinedFix, introduced])).not.toContain(githubToken);
  expect(gitApply(files, combinedFix?.patch ?? '')['src/a.ts']).toContain("await fs.promises.readFile('a')");
});

test('offers no fix right beside a secret', async () => {
  const { combinedFix, findings } = await scanOf(withSecret(''));
  const blocking = findings.filter(({ rule }) => rule === 'performance/no-sync-io');
  expect([combinedFix, ...blocking.map(({ fix }) => fix)]).toEqual([undefined, undefined]);
});
