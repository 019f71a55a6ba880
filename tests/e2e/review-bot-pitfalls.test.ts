// Each test is a way in which other review bots have let their users down.
import { expect, it } from 'vitest';
import { BREAKING_CHANGE, edited, MAIL_MODULE, SHOP } from '../../demo/shop.js';
import { MAINTAINER } from '../support/local-github/index.js';
import { filesInError, HARMLESS_CHANGE, manyBrokenServices, setUpStage, USERS_MODULE, USERS_SERVICE } from './stage.js';

const stage = setUpStage('boot-guard');
const filler = (lines: number) => '// filler\n'.repeat(lines);

it('finds its own comment under any App name, and takes nobody else’s for it', async () => {
  const model = await stage.reviewed();
  const pull = await model.repository.openPullRequest({ files: HARMLESS_CHANGE });
  await pull.waitForCheck();
  for (const copier of ['boot-guard', 'wirecheck[bot]'])
    await pull.comment(model.pull.appComments[0]?.body ?? '', copier);
  pull.commentInline({ path: USERS_SERVICE, line: 9, body: model.pull.reviewComments[0]?.body ?? '' });
  await stage.after(pull, pull.push(BREAKING_CHANGE));
  await stage.after(pull, pull.push({ 'README.md': 'Shop\n' }));
  expect(pull.comments.map(({ author, edits }) => [author, edits])).toEqual([
    ['boot-guard', 0],
    ['wirecheck[bot]', 0],
    ['boot-guard[bot]', 1],
  ]);
  expect(pull.reviewComments.map(({ author }) => author)).toEqual(['author', 'boot-guard[bot]']);
});

it('does not repeat a finding after a force-push that shifts its lines, or after a rebase', async () => {
  const { repository, pull } = await stage.reviewed();
  await stage.after(pull, pull.forcePush({ [MAIL_MODULE]: filler(5) + BREAKING_CHANGE[MAIL_MODULE] }));
  await repository.push('main', { [USERS_SERVICE]: filler(3) + SHOP[USERS_SERVICE] });
  expect((await stage.after(pull, pull.rebase())).conclusion).toBe('failure');
  expect(pull.reviewComments).toMatchObject([{ edits: 0 }]);
  expect(pull.appComments).toMatchObject([{ body: expect.stringContaining('0 introduced, 0 fixed, 2 still open') }]);
});

it('never sends a comment that is outside the diff or spans hunks', async () => {
  const padded = edited(USERS_MODULE, '@Module', `${filler(20)}@Module`);
  const withoutImport = edited(USERS_MODULE, "import { MailModule } from '../mail/mail.module';\n", '', padded);
  const spansHunks = edited(USERS_MODULE, '  imports: [MailModule],\n', '', withoutImport);
  const tooLargeToShow = edited('src/orders/orders.module.ts', '  imports: [MailModule],\n', filler(20_001));
  const { pull, check } = await stage.reviewed({ ...spansHunks, ...tooLargeToShow }, stage.shop(padded));
  expect(pull.reviewComments).toMatchObject([{ path: USERS_MODULE, side: 'LEFT', line: 26 }]);
  expect(pull.reviewComments[0]?.body).not.toContain('```suggestion');
  expect(check.output.summary).toMatch(/No inline comment for 1 problem[\s\S]*OrdersService/);
  expect(stage.github.refused).toEqual([]);
});

it('pages through a huge diff, and says what GitHub leaves out of it', async () => {
  const notes = (folder: string, amount: number) =>
    Array.from({ length: amount }, (_, n) => [`${folder}/${n}.txt`, `${n}\n`]);
  const { pull, check } = await stage.reviewed({
    ...Object.fromEntries([...notes('notes', 350), ...notes('src/p', 2700)]),
    ...edited('src/orders/orders.module.ts', 'imports: [MailModule]', 'imports: []'),
    ...edited(USERS_MODULE, 'imports: [MailModule]', 'imports: []'),
  });
  expect([check.conclusion, filesInError(check).length]).toEqual(['failure', 2]);
  expect(pull.reviewComments).toMatchObject([{ path: 'src/orders/orders.module.ts' }]);
  expect(check.output.summary).toContain('only the first 3,000 files');
});

it('sends 79 annotations in batches', async () => {
  const { check } = await stage.reviewed(manyBrokenServices(79));
  expect(check.annotations.filter(({ title }) => title?.startsWith('wiring/'))).toHaveLength(79);
  expect(stage.github.refused).toEqual([]);
});

it('caps a large review, and does not post it again after a 502', async () => {
  stage.github.faults.add({ kind: 'error-after', operation: 'pulls/create-review' });
  const { pull } = await stage.reviewed(manyBrokenServices(15));
  expect(stage.github.faults.injected).toContainEqual({ kind: 'error-after', operation: 'pulls/create-review' });
  expect([pull.reviews.length, pull.reviewComments.length]).toEqual([1, 10]);
});

it('reports on a merge queue’s commit, and again when re-run', async () => {
  const { repository, pull } = await stage.reviewed(HARMLESS_CHANGE);
  const { head_sha } = await repository.enqueue(pull);
  await stage.after(pull, repository.rerun(await repository.waitForCheck(head_sha)));
  expect(repository.checkRuns(head_sha)).toMatchObject([{ conclusion: 'success' }, { conclusion: 'success' }]);
});

it('re-runs the check of a fork, whose check events name no pull request', async () => {
  const repository = stage.shop();
  await stage.github.webhooks.capture(() => repository.openPullRequest({ files: BREAKING_CHANGE, fork: true }));
  const [pull] = repository.pulls;
  if (!pull) throw new Error('No pull request');
  const first = await stage.after(pull, repository.rerunAll(pull.headSha));
  await stage.after(pull, repository.rerun(first));
  await stage.after(pull, repository.rerunAll(pull.headSha));
  expect(pull.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['failure', 'failure', 'failure']);
  expect(pull.reviewComments).toHaveLength(1);
});

it('does not take a moved file’s findings for new ones, nor skip a file that is moved and edited', async () => {
  const moved = 'src/users/people.service.ts';
  const move = (text = SHOP[USERS_SERVICE] ?? '') => ({
    [USERS_SERVICE]: null,
    [moved]: text,
    ...edited(USERS_MODULE, './users.service', './people.service'),
  });
  expect((await stage.reviewed(move(), stage.shop(BREAKING_CHANGE))).check.conclusion).toBe('success');

  const editedToo = await stage.reviewed(
    move(SHOP[USERS_SERVICE]?.replace('import { MailService', 'import type { MailService')),
  );
  expect([editedToo.check.conclusion, editedToo.pull.reviewComments[0]?.path]).toEqual(['failure', moved]);

  const { pull } = await stage.reviewed();
  await stage.after(pull, pull.push(move()));
  expect(pull.reviewComments).toHaveLength(1);
  expect(pull.appComments[0]?.body).toContain('0 introduced, 0 fixed, 2 still open');
});

it('lets no older run write after a newer one', async () => {
  const fetching = stage.github.faults.hold('git');
  const pull = await stage.shop().openPullRequest({ files: BREAKING_CHANGE, draft: true });
  await fetching.arrived;
  await Promise.all([pull.forcePush(HARMLESS_CHANGE), pull.markReady()]);
  await pull.waitForCheck();
  fetching.release();
  await stage.app.idle();
  const [stale, ...current] = pull.repository.checkRuns().map(({ conclusion }) => conclusion);
  expect([stale, new Set(current), pull.comments]).toEqual(['cancelled', new Set(['success']), []]);
});

it('only comments, and does not raise again what a maintainer declined', async () => {
  const { pull } = await stage.reviewed();
  for (const thread of pull.reviewComments) pull.resolveThread(thread, MAINTAINER);
  await stage.after(pull, pull.push({ [MAIL_MODULE]: filler(2) + BREAKING_CHANGE[MAIL_MODULE] }));
  expect(pull.reviews).toMatchObject([{ state: 'COMMENTED' }]);
  expect(pull.reviewComments).toMatchObject([{ resolvedBy: MAINTAINER }]);
});

it('makes no new comment without a new finding', async () => {
  const { pull } = await stage.reviewed(HARMLESS_CHANGE);
  const posted = () => pull.comments.length + pull.reviews.length + pull.reviewComments.length;
  await stage.after(pull, pull.push({ 'README.md': 'One\n' }));
  expect(posted()).toBe(0);
  await stage.after(pull, pull.push(BREAKING_CHANGE));
  await stage.after(pull, pull.push({ 'README.md': 'Two\n' }));
  expect(posted()).toBe(3);
});
