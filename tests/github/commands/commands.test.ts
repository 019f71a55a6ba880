import { describe, expect, it } from 'vitest';
import { Allowance } from '../../../src/github/commands/allowance.js';
import { MAINTAINER, type PullRequest } from '../../support/local-github/index.js';
import { setUpHarness } from '../support/harness.js';

const app = setUpHarness();
const BROKEN = { 'a.ts': 'error A\n' };
const replies = (pull: PullRequest) => pull.appComments.slice(1).map(({ body }) => body);

it('ignores strangers, readers and bots', async () => {
  app.repository.record.collaborators.set('triager', 'triage');
  app.repository.record.collaborators.set('other[bot]', 'write');
  const pull = await app.reviewed(BROKEN);
  for (const user of ['stranger', 'triager', 'other[bot]']) {
    for (const command of ['/reanalyze', '/wirecheck fix', '/wirecheck help'])
      await app.after(pull.comment(command, user));
  }
  expect([app.analysed.length, replies(pull), pull.comments.flatMap(({ reactions }) => reactions)]).toEqual([
    1,
    [],
    [],
  ]);
});

it('stops a flood of commands before the queue, and says so once', async () => {
  const pull = await app.reviewed(BROKEN);
  for (let sent = 0; sent < 14; sent++) await pull.comment('/reanalyze');
  expect(app.jobs).toHaveLength(11);
  await app.run(app.jobs.at(-1)?.payload);
  expect(replies(pull)).toEqual([expect.stringContaining('10 commands in 10 minutes')]);
});

it('counts a redelivered command once, each person apart, and forgets in time', () => {
  const allowance = new Allowance();
  const answers = Array.from({ length: 12 }, (_, request) => allowance.take('one', `${request}`, 0));
  expect(answers.slice(9)).toEqual(['allow', 'warn', 'drop']);
  expect([allowance.take('one', '3', 0), allowance.take('two', 'x', 0), allowance.take('one', 'y', 600_000)]).toEqual([
    'allow',
    'allow',
    'allow',
  ]);
});

describe('/wirecheck fix', () => {
  it('keeps a BOM and CRLF, in a file with an odd name', async () => {
    const path = 'src/-ü #?.ts';
    const pull = await app.reviewed({ [path]: '\uFEFFfirst\r\nerror A\r\n', 'b.ts': 'error B' });
    await app.after(pull.comment('/wirecheck fix', MAINTAINER));
    expect([pull.read(path), pull.read('b.ts')]).toEqual(['\uFEFFfirst\r\nok A\r\n', 'ok B']);
  });

  it('is refused to an author without write access', async () => {
    const pull = await app.reviewed(BROKEN);
    await app.after(pull.comment('/wirecheck fix'));
    expect([pull.read('a.ts'), replies(pull)]).toEqual(['error A\n', [expect.stringContaining('needs write access')]]);
  });

  it('never commits over a push made while it worked', async () => {
    const pull = await app.reviewed(BROKEN);
    app.afterAnalysis = () => app.analysed.length === 2 && pull.push({ 'a.ts': 'error Newer\n' });
    await app.after(pull.comment('/wirecheck fix', MAINTAINER));
    expect([pull.read('a.ts'), replies(pull)]).toEqual(['error Newer\n', [expect.stringContaining('has moved')]]);
  });

  it('does nothing from the button of an older commit', async () => {
    const pull = await app.reviewed(BROKEN);
    const old = await pull.waitForCheck();
    await app.after(pull.push({ 'b.ts': 'fine\n' }));
    await app.after(app.repository.press(old, 'fix'));
    expect([pull.read('a.ts'), replies(pull)]).toEqual(['error A\n', [expect.stringContaining('has moved')]]);
  });

  it.each<[string, () => unknown, string | Buffer]>([
    ['the branch is protected', () => app.repository.record.protectedBranches.add('change-1'), 'error A\n'],
    [
      'it may only read',
      () => Object.assign(app.github.installation('acme').permissions, { contents: 'read' }),
      'error A\n',
    ],
    ['the file is Latin-1', () => {}, Buffer.from('error A\ncafé\n', 'latin1')],
  ])('replies with the patch when %s', async (_, prepare, content) => {
    prepare();
    const pull = await app.reviewed({ 'a.ts': content });
    const head = pull.headSha;
    await app.after(pull.comment('/wirecheck fix', MAINTAINER));
    expect([pull.headSha, replies(pull)]).toEqual([head, [expect.stringContaining('-error A\n+ok A')]]);
  });

  it('says when there is nothing to apply', async () => {
    const pull = await app.reviewed({ 'a.ts': 'fine\n' });
    await app.after(pull.comment('/wirecheck fix', MAINTAINER));
    expect(pull.appComments).toMatchObject([{ body: expect.stringContaining('no verified fix') }]);
  });
});
