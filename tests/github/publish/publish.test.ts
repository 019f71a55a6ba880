import { afterEach, describe, expect, it, vi } from 'vitest';
import { markers, setUpHarness } from '../support/harness.js';

const app = setUpHarness();
afterEach(() => vi.unstubAllEnvs());

describe('a first review', () => {
  it('keeps notes out of comments', async () => {
    const pull = await app.reviewed({ 'a.ts': 'info A\n' });
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'success', annotations: [{ annotation_level: 'notice' }] }]);
    expect([pull.comments, pull.reviews]).toEqual([[], []]);
  });

  it('keeps a finding that only gates out of comments', async () => {
    app.afterAnalysis = ({ introduced }) => Object.assign(introduced[0] ?? {}, { surfaces: ['ciFailure'] });
    const pull = await app.reviewed({ 'a.ts': 'error A\n' });
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'failure', annotations: { length: 1 } }]);
    expect([pull.comments, pull.reviews]).toEqual([[], []]);
  });

  it('gives one comment to a cause, and no suggestion that would mend only part of it', async () => {
    const pull = await app.reviewed({ 'a.ts': 'error A from X\nerror B from X\n' });
    expect(pull.reviewComments).toHaveLength(1);
    expect(pull.reviewComments[0]?.body).toMatch(/A is broken[\s\S]*B is broken[\s\S]*```diff/);
    expect(pull.reviewComments[0]?.body).not.toContain('```suggestion');
  });

  it('posts ten comments, errors first, and no more until there is a new finding', async () => {
    const pull = await app.reviewed({ 'a.ts': `${markers(14, 'warning')}error Last\n` });
    expect(pull.reviewComments).toHaveLength(10);
    expect(pull.reviewComments[0]?.body).toContain('Last is broken');
    expect(pull.checkRuns[0]?.output.summary).toContain('No inline comment for 5 problems');
    await app.after(pull.comment('/reanalyze'));
    await app.after(pull.push({ 'b.ts': 'fine\n' }));
    expect(pull.reviewComments).toHaveLength(10);
    await app.after(pull.push({ 'b.ts': 'error New\n' }));
    expect(pull.reviewComments).toHaveLength(11);
  });

  it('concludes when GitHub refuses every comment', async () => {
    const pull = await app.repository.openPullRequest({ files: { 'a.ts': 'error A\n', 'b.ts': 'error B\n' } });
    const held = app.github.faults.hold('pulls/create-review');
    const done = app.drain();
    await held.arrived;
    // The base takes the commit in the meantime, which empties the diff.
    app.repository.git.setRef('refs/heads/main', pull.headSha);
    held.release();
    await done;
    expect(app.github.refused).toHaveLength(3);
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
    expect(pull.appComments[0]?.body).toContain('No inline comment for 2 problems');
  });

  it('posts the comments one by one when GitHub refuses them as a review', async () => {
    app.github.faults.add({ kind: 'refusal', operation: 'pulls/create-review' });
    const pull = await app.reviewed({ 'a.ts': 'error A\nerror B\n' });
    expect(pull.reviewComments.map(({ line }) => line)).toEqual([1, 2]);
  });

  it('concludes on a locked conversation, and says why there is no comment', async () => {
    const pull = await app.repository.openPullRequest({ files: { 'a.ts': 'error A\n' } });
    await app.after(pull.lock());
    expect(pull.checkRuns).toMatchObject([
      { conclusion: 'failure', output: { summary: expect.stringContaining('locked') } },
    ]);
  });

  it('links a rule only where a page for it exists', async () => {
    const footer = async () => (await app.reviewed({ 'a.ts': 'error A\n' })).reviewComments[0]?.body;
    expect(await footer()).toContain('`wirecheck rules wiring/unresolved-dependency`');
    vi.stubEnv('WIRECHECK_RULES_URL', 'https://example.com/docs/rules/');
    expect(await footer()).toContain('(https://example.com/docs/rules/wiring/unresolved-dependency.md)');
  });
});

describe('after a push', () => {
  it('says what is new, fixed and still open, and says the same when asked again', async () => {
    const pull = await app.reviewed({ 'a.ts': 'error A\nerror B\n' });
    await app.after(pull.push({ 'a.ts': 'ok A\nerror B\nerror C\n' }));
    const [summary] = pull.appComments;
    expect(summary?.body).toMatch(
      /1 introduced, 1 fixed, 1 still open[\s\S]*C is[\s\S]*Still open[\s\S]*B is[\s\S]*Fixed[\s\S]*A is/,
    );
    expect(pull.reviewComments.map(({ resolvedBy }) => resolvedBy)).toEqual(['wirecheck[bot]', undefined, undefined]);
    await app.after(pull.comment('/reanalyze'));
    expect(pull.appComments).toMatchObject([{ edits: 1 }]);
    expect(app.github.refused).toEqual([]);
  });

  it('knows a finding whose file was renamed, but not its twin in another file', async () => {
    const pull = await app.reviewed({ 'a.ts': 'error A\n' });
    await app.after(pull.push({ 'a.ts': null, 'b.ts': 'error A\n' }));
    expect(pull.reviewComments).toHaveLength(1);
    expect(pull.appComments[0]?.body).toContain('0 introduced, 0 fixed, 1 still open');
    await app.after(pull.push({ 'b.ts': 'ok A\n', 'c.ts': 'error A\n' }));
    expect(pull.reviewComments.map(({ resolvedBy }) => Boolean(resolvedBy))).toEqual([true, false]);
  });

  it('adds a consumer to the comment of its cause', async () => {
    const pull = await app.reviewed({ 'a.ts': 'error A from X\n' });
    await app.after(pull.push({ 'b.ts': 'error B from X\n' }));
    await app.after(pull.push({ 'a.ts': 'ok A\n' }));
    expect(pull.reviewComments).toHaveLength(1);
    expect(pull.reviewComments[0]?.body).toContain('B is broken');
    expect(pull.reviewComments[0]?.resolvedBy).toBeUndefined();
  });

  it('raises a finding that returns, unless a person resolved it', async () => {
    const pull = await app.reviewed({ 'a.ts': 'error A\nerror B\n' });
    for (const thread of pull.reviewComments.slice(0, 1)) pull.resolveThread(thread);
    await app.after(pull.push({ 'a.ts': 'ok\n' }));
    await app.after(pull.push({ 'a.ts': 'error A\nerror B\n' }));
    expect(pull.reviewComments.map(({ body }) => /(\w) is broken/.exec(body)?.[1])).toEqual(['A', 'B', 'B']);
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
  });

  it('does not call a suppressed finding fixed', async () => {
    const pull = await app.reviewed({ 'a.ts': 'error A\n' });
    app.afterAnalysis = (result) =>
      Object.assign(result, { passed: true, suppressed: result.introduced, introduced: [] });
    await app.after(pull.push({ 'b.ts': 'fine\n' }));
    expect(pull.appComments[0]?.body).toContain('0 fixed');
    expect(pull.checkRuns[0]?.output.title).toContain('1 error suppressed');
  });

  it('hides a fixed comment where it may not resolve threads', async () => {
    app.github.installation('acme').permissions.contents = 'read';
    const pull = await app.reviewed({ 'a.ts': 'error A\n' });
    await app.after(pull.push({ 'a.ts': 'ok A\n' }));
    expect(pull.reviewComments).toMatchObject([
      { minimized: true, body: expect.stringContaining('No longer reported') },
    ]);
  });

  it('mends a summary whose marker was damaged', async () => {
    const pull = await app.reviewed({ 'a.ts': 'error A\n' });
    for (const comment of pull.appComments) comment.body = '<!-- wirecheck:v1:summary xx -->';
    await app.after(pull.push({ 'b.ts': 'fine\n' }));
    expect(pull.appComments).toMatchObject([{ body: expect.stringContaining('A is broken') }]);
    expect(pull.reviewComments).toHaveLength(1);
  });
});
