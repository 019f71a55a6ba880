import { expect, it } from 'vitest';
import { BREAKING_CHANGE, edited, MAIL_MODULE } from '../../demo/shop.js';
import { MAINTAINER } from '../support/local-github/index.js';
import { setUpStage, USERS_MODULE } from './stage.js';

const stage = setUpStage();

it.each([
  ['replaced', BREAKING_CHANGE],
  ['deleted', edited(MAIL_MODULE, '  exports: [MailService],\n', '')],
])('turns green when the suggestion for a %s line is committed', async (_, change) => {
  const { pull } = await stage.reviewed(change);
  const [thread] = pull.reviewComments;
  if (!thread) throw new Error('No inline comment');
  expect((await stage.after(pull, pull.applySuggestion(thread))).conclusion).toBe('success');
  expect(thread.resolvedBy).toBe('wirecheck[bot]');
  expect(pull.appComments).toMatchObject([{ body: expect.stringContaining('0 introduced, 2 fixed, 0 still open') }]);
  expect(stage.github.refused).toEqual([]);
});

it('commits the fixes for /wirecheck fix', async () => {
  const { repository, pull, check } = await stage.reviewed();
  expect((await stage.after(pull, pull.comment('/wirecheck fix', MAINTAINER))).conclusion).toBe('success');
  expect(repository.git.resolve(`${pull.headSha}~`)).toBe(check.head_sha);
  expect(pull.appComments[1]?.body).toContain(pull.headSha);
});

it('commits the fixes from the button', async () => {
  const { repository, pull, check } = await stage.reviewed(
    edited(USERS_MODULE, 'imports: [MailModule]', 'imports: []'),
  );
  expect((await stage.after(pull, repository.press(check, 'fix'))).conclusion).toBe('success');
  expect(pull.read(USERS_MODULE)).toContain('imports: [MailModule]');
});

it('opens the fixes as a pull request of their own for /wirecheck fix --pr', async () => {
  const { repository, pull, check } = await stage.reviewed();
  await stage.after(pull, pull.comment('/wirecheck fix --pr', MAINTAINER));
  const separate = repository.pulls[1];
  expect([pull.headSha, separate?.record.base.ref]).toEqual([check.head_sha, pull.record.head.ref]);
  expect(await separate?.waitForCheck()).toMatchObject({
    conclusion: 'success',
    output: { summary: expect.stringContaining('Fixes 2 problems') },
  });
  expect(pull.appComments[1]?.body).toContain('#2');
});

it('answers a fork with a patch that git applies', async () => {
  const { repository, pull, check } = await stage.reviewed(BREAKING_CHANGE, stage.shop(), { fork: true });
  await stage.after(pull, pull.comment('/wirecheck fix', MAINTAINER));
  expect(pull.headSha).toBe(check.head_sha);
  const [, patch = ''] = /```diff\n([\s\S]*)```/.exec(pull.appComments[1]?.body ?? '') ?? [];
  repository.git.run(['read-tree', pull.headSha]);
  repository.git.run(['apply', '--cached'], Buffer.from(patch));
  expect(repository.git.run(['show', `:${MAIL_MODULE}`])).toMatch(/exports: \[.*MailService/);
});

it('lists the commands', async () => {
  const { pull } = await stage.reviewed({ 'README.md': 'Shop\n' });
  await stage.after(pull, pull.comment('/wirecheck help'));
  expect(pull.appComments).toMatchObject([{ body: expect.stringMatching(/\/reanalyze[\s\S]*\/wirecheck fix --pr/) }]);
});
