import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BREAKING_CHANGE, edited, MAIL_MODULE, SHOP } from '../../demo/shop.js';
import { MAINTAINER } from '../support/local-github/index.js';
import { CONFIG, filesInError, HARMLESS_CHANGE, setUpStage, USERS_MODULE, USERS_SERVICE } from './stage.js';

const stage = setUpStage();

describe('a pull request', () => {
  it('that breaks two untouched services gets a failed check, one inline comment and a summary', async () => {
    const { pull, check } = await stage.reviewed();
    expect(check).toMatchObject({
      name: 'wirecheck',
      conclusion: 'failure',
      output: { title: expect.stringMatching(/^The app will not boot: 2 errors/) },
    });
    expect(filesInError(check)).toEqual(['src/orders/orders.service.ts', USERS_SERVICE]);
    expect(pull.reviews).toHaveLength(1);
    expect(pull.reviewComments).toMatchObject([{ path: MAIL_MODULE, line: 7 }]);
    for (const consumer of ['UsersService', 'OrdersService']) {
      expect(pull.reviewComments[0]?.body).toMatch(
        new RegExp(`${consumer}.* needs MailService.*MailModule no longer exports it`),
      );
    }
    expect(pull.appComments).toMatchObject([{ body: expect.stringContaining('```mermaid') }]);
    expect(stage.github.refused).toEqual([]);
  });

  it('is in progress while its code is fetched, then green and silent if it is clean', async () => {
    const fetching = stage.github.faults.hold('git');
    const pull = await stage.shop().openPullRequest({ files: HARMLESS_CHANGE });
    await fetching.arrived;
    expect(pull.checkRuns).toMatchObject([{ status: 'in_progress' }]);
    fetching.release();
    expect(await pull.waitForCheck()).toMatchObject({ conclusion: 'success', annotations: [], actions: [] });
    expect([pull.comments, pull.reviews]).toEqual([[], []]);
  });

  it('with nothing to analyse still concludes', async () => {
    const { check } = await stage.reviewed({ 'README.md': 'Shop\n' });
    expect(check).toMatchObject({ conclusion: 'success', output: { title: 'Nothing to analyse' } });
  });

  it('is reviewed again when reopened, re-run or asked, without a new comment', async () => {
    const { repository, pull, check } = await stage.reviewed();
    await pull.close();
    await stage.after(pull, pull.reopen());
    await stage.after(pull, repository.rerun(check));
    await stage.after(pull, pull.comment('Once more:\n/reanalyze'));
    expect(pull.comments.at(-1)?.reactions).toMatchObject([{ content: 'eyes' }]);
    await stage.after(pull, pull.retitle('Another title'));
    await stage.after(pull, pull.comment('> /reanalyze\n\n```\n/reanalyze\n```', MAINTAINER));
    expect(pull.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['failure', 'failure', 'failure', 'failure']);
    expect([pull.reviews.length, pull.reviewComments.length]).toEqual([1, 1]);
    expect(pull.appComments).toMatchObject([{ edits: 0 }]);
  });

  it('is judged against its new base', async () => {
    const repository = stage.shop();
    await repository.push('broken', BREAKING_CHANGE);
    const pull = await repository.openPullRequest({ base: 'broken', files: HARMLESS_CHANGE });
    expect((await pull.waitForCheck()).conclusion).toBe('success');
    expect((await stage.after(pull, pull.retarget('main'))).conclusion).toBe('failure');
  });

  it('leaves no token in the log or on disk', async () => {
    await stage.reviewed(HARMLESS_CHANGE);
    const files = readdirSync(stage.folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const written =
      stage.app.output + files.map((file) => readFileSync(join(file.parentPath, file.name), 'latin1')).join();
    const secrets = [...stage.github.state.tokens.keys()].flatMap((token) => [token, btoa(`x-access-token:${token}`)]);
    expect(Math.min(files.length, secrets.length)).toBeGreaterThan(2);
    expect(secrets.filter((secret) => written.includes(secret))).toEqual([]);
  });
});

describe('the config', () => {
  it('is the base branch’s, so a pull request cannot loosen its own gate', async () => {
    const { check } = await stage.reviewed({ ...BREAKING_CHANGE, [CONFIG]: 'failOn: never\n' });
    expect(check).toMatchObject({
      conclusion: 'failure',
      output: { summary: expect.stringContaining('Config changes') },
    });
  });

  it('can turn off the gate and the comments', async () => {
    const { pull, check } = await stage.reviewed(
      BREAKING_CHANGE,
      stage.shop({ [CONFIG]: 'failOn: never\ncomments: false\n' }),
    );
    expect([check.conclusion, filesInError(check).length]).toEqual(['success', 2]);
    expect([pull.comments, pull.reviews]).toEqual([[], []]);
  });

  it('can leave a draft alone until it is ready', async () => {
    const repository = stage.shop({ [CONFIG]: 'reviewDrafts: false\n' });
    const { pull, check } = await stage.reviewed(BREAKING_CHANGE, repository, { draft: true });
    expect([check.conclusion, pull.comments, pull.reviews]).toEqual(['skipped', [], []]);
    expect((await stage.after(pull, pull.markReady())).conclusion).toBe('failure');
  });

  it('is reported by key and line when broken, and its repair passes', async () => {
    const repository = stage.shop({ [CONFIG]: 'comments: true\nfailOn: sometimes\n' });
    const { check } = await stage.reviewed(HARMLESS_CHANGE, repository);
    expect(check.conclusion).toBe('failure');
    expect(check.output.summary).toContain('`.github/wirecheck.yml:2`, key `failOn`');
    expect((await stage.reviewed({ [CONFIG]: 'failOn: error\n' }, repository)).check.conclusion).toBe('success');
  });

  it('is no way round the title, when a new comment hides an error', async () => {
    const { check } = await stage.reviewed({
      ...edited(USERS_MODULE, 'imports: [MailModule]', 'imports: []'),
      [USERS_SERVICE]: `// wirecheck-ignore-file wiring/unresolved-dependency\n${SHOP[USERS_SERVICE]}`,
    });
    expect(check).toMatchObject({
      conclusion: 'success',
      output: { title: expect.stringContaining('1 error suppressed') },
    });
  });
});

describe('a merge queue', () => {
  it('catches two pull requests that are each fine and break together', async () => {
    const repository = stage.shop(
      edited(MAIL_MODULE, 'exports: [MailService]', 'exports: [MailService, MailTemplates]'),
    );
    const dropsExport = await stage.reviewed({ [MAIL_MODULE]: SHOP[MAIL_MODULE] ?? '' }, repository);
    const withImport = edited(
      USERS_SERVICE,
      '\n\n@Injectable',
      "\nimport { MailTemplates } from '../mail/mail.templates';\n\n@Injectable",
    );
    const injects = edited(
      USERS_SERVICE,
      'mail: MailService',
      'mail: MailService, readonly templates: MailTemplates',
      withImport,
    );
    const usesExport = await stage.reviewed(injects, repository);
    expect([dropsExport.check.conclusion, usesExport.check.conclusion]).toEqual(['success', 'success']);

    const first = await repository.enqueue(dropsExport.pull);
    const second = await repository.enqueue(usesExport.pull, first);
    expect((await repository.waitForCheck(first.head_sha)).conclusion).toBe('success');
    const together = await repository.waitForCheck(second.head_sha);
    expect(together.conclusion).toBe('failure');
    expect(together.output.summary).toMatch(/UsersService.* needs MailTemplates/);
    expect(together.output.summary).not.toContain('The cause is in a pull request ahead');

    // Passing this one would merge the broken pair along with it.
    const bystander = await stage.reviewed({ 'README.md': 'Shop\n' }, repository);
    const third = await repository.waitForCheck((await repository.enqueue(bystander.pull, second)).head_sha);
    expect(third.conclusion).toBe('failure');
    expect(third.output.summary).toContain('The cause is in a pull request ahead');
  });
});
