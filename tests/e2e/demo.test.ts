import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it('shows a review, its fix and the check turning green', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ['--import=tsx', 'demo/main.ts']);
  expect(stdout).toMatch(/"wirecheck": failure[\s\S]*needs MailService[\s\S]*```suggestion[\s\S]*"wirecheck": success/);
});
