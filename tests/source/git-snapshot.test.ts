import { existsSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import { gitSnapshot } from '../../src/source/git-snapshot.js';
import { MAX_FILE_BYTES } from '../../src/source/limits.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { defaultBranch, mergeBase, resolveCommit } from '../../src/source/revisions.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { commit, git, repository, temporaryFolder, writeFiles } from './repository.js';

function texts(snapshot: Snapshot) {
  const many = [...snapshot.readMany([...snapshot.files.keys()])];
  for (const [path, content] of many) expect(snapshot.read(path)).toEqual(content);
  return Object.fromEntries(many.map(([path, file]) => [path, 'text' in file ? file.text : file.unreadable]));
}

function clone(origin: string, ...options: string[]) {
  const root = temporaryFolder();
  git(root, 'clone', '--quiet', ...options, `file://${origin}`, '.');
  return root;
}

describe.each([
  ['gitSnapshot', (root: string) => gitSnapshot(root, 'HEAD')],
  ['folderSnapshot', folderSnapshot],
])('%s', (_, snapshotOf) => {
  it('treats odd names as data', () => {
    const files = { '--help': 'a', 'line\nbreak.ts': 'b', 'ünï/ "q".ts': 'a', '  x\ty': '' };
    const snapshot = snapshotOf(repository(files));
    expect(texts(snapshot)).toEqual(files);
    expect([...snapshot.files]).toEqual([...memorySnapshot(files).files]);
  });

  it('takes a subfolder as its root', () => {
    expect(texts(snapshotOf(join(repository({ 'api/a.ts': 'a', 'b.ts': 'b' }), 'api')))).toEqual({ 'a.ts': 'a' });
  });

  it('leaves links and submodules opaque', () => {
    const root = repository({ 'a.ts': 'a' });
    symlinkSync(temporaryFolder({ 'outside.ts': '' }), join(root, 'link'));
    git(root, 'clone', '--quiet', repository({ 'inner.ts': '' }), 'ee');
    commit(root);
    const { files, opaque } = snapshotOf(root);
    expect([[...files.keys()], [...opaque]]).toEqual([['a.ts'], ['ee', 'link']]);
  });

  it('reads up to the size limit, across batches', () => {
    const full = Array.from({ length: 9 }, (_, index) => [`f${index}`, `${index}`.repeat(MAX_FILE_BYTES)]);
    const read = texts(snapshotOf(repository({ ...Object.fromEntries(full), big: 'x'.repeat(MAX_FILE_BYTES + 1) })));
    expect(read.big).toBe('larger than the 2 MiB file size limit');
    expect(full.every(([path = '', text]) => read[path] === text)).toBe(true);
  });

  it('runs no filter or file monitor, and ignores replace refs', () => {
    const root = repository({ 'a.ts': 'a', 'b.ts': 'b', '.gitattributes': '* filter=mark' });
    const mark = join(temporaryFolder(), 'ran');
    git(root, 'replace', git(root, 'rev-parse', 'HEAD:a.ts'), git(root, 'rev-parse', 'HEAD:b.ts'));
    for (const key of ['filter.mark.clean', 'filter.mark.smudge', 'core.fsmonitor']) {
      git(root, 'config', key, `touch ${mark}; cat`);
    }
    utimesSync(join(root, 'b.ts'), 1, 1);
    expect(texts(snapshotOf(root))).toMatchObject({ 'a.ts': 'a', 'b.ts': 'b' });
    expect(existsSync(mark)).toBe(false);
  });

  it('names a folder that does not exist', () => {
    expect(() => snapshotOf(join(temporaryFolder(), 'tpyo'))).toThrow(/tpyo does not exist/);
  });
});

describe('gitSnapshot', () => {
  it('reads a bare partial clone without fetching what it lacks', () => {
    const origin = repository({ large: 'x'.repeat(2000), small: 'a' });
    git(origin, 'config', 'uploadpack.allowFilter', 'true');
    const snapshot = gitSnapshot(clone(origin, '--bare', '--filter=blob:limit=1k'), 'main');
    expect(texts(snapshot)).toEqual({ large: 'missing from this clone of the repository', small: 'a' });
  });
});

describe('folderSnapshot', () => {
  it('sees edits, new files and deletions, but not what git ignores', () => {
    const root = repository({ '.gitignore': 'dist', edited: 'old', deleted: '' });
    writeFiles(root, { edited: 'new', added: '+', 'dist/a.js': '', 'node_modules/a/index.js': '' });
    rmSync(join(root, 'deleted'));
    expect(texts(folderSnapshot(root))).toEqual({ '.gitignore': 'dist', edited: 'new', added: '+' });
    expect(texts(folderSnapshot(join(root, 'dist')))).toEqual({ 'a.js': '' });
  });

  it('takes the id of an unchanged file from the index', () => {
    const root = temporaryFolder({ 'photo.png': 'x'.repeat(100_000) });
    utimesSync(join(root, 'photo.png'), 1, 1);
    git(root, 'init', '--quiet');
    commit(root);
    expect(folderSnapshot(root).files).toEqual(gitSnapshot(root, 'HEAD').files);
  });

  it('sees a CRLF checkout as git would commit it', () => {
    const root = clone(repository({ a: '1\n', b: '2\n' }), '--config', 'core.autocrlf=true');
    writeFiles(root, { b: '2\r\n3\r\n' });
    expect(texts(folderSnapshot(root))).toEqual({ a: '1\n', b: '2\n3\n' });
  });

  it('keeps the files that a sparse checkout leaves out', () => {
    expect(texts(folderSnapshot(clone(repository({ 'lib/a': '1', b: '2' }), '--sparse')))).toEqual({
      'lib/a': '1',
      b: '2',
    });
  });

  it('does not follow a link that replaced a tracked folder', () => {
    const root = repository({ 'src/a.ts': 'inside' });
    rmSync(join(root, 'src'), { recursive: true });
    symlinkSync(temporaryFolder({ 'a.ts': 'outside' }), join(root, 'src'));
    expect(texts(folderSnapshot(root))).toEqual({});
  });

  it('walks a plain folder, and refuses text that changed after it was listed', () => {
    const root = temporaryFolder({ 'src/a.ts': 'a', 'b.ts': 'b', 'src/node_modules/x.ts': '' });
    symlinkSync(root, join(root, 'loop'));
    const snapshot = folderSnapshot(root);
    writeFiles(root, { 'b.ts': 'c' });
    expect(texts(snapshot)).toEqual({ 'src/a.ts': 'a', 'b.ts': 'changed during the analysis' });
    expect([...snapshot.opaque]).toEqual(['loop']);
  });
});

describe('revisions', () => {
  it('finds the default branch and the merge base', () => {
    const root = repository({});
    const fork = resolveCommit(root, 'main');
    commit(root, { a: '' });
    git(root, 'checkout', '--quiet', '-b', 'release', fork);
    commit(root, { b: '' });
    expect(mergeBase(root, defaultBranch(root), 'HEAD')).toBe(fork);
    expect(defaultBranch(clone(root))).toBe('refs/remotes/origin/release');
    expect(defaultBranch(clone(root, '--bare'))).toBe('refs/heads/release');
    const shallow = clone(root, '--depth=1', '--no-single-branch');
    expect(() => mergeBase(shallow, 'origin/main', 'HEAD')).toThrow(/no common ancestor.*shallow/);
  });

  it('says what is wrong', () => {
    const root = repository({});
    for (const revision of ['nope', '--all', '^main', 'a\0b', '']) {
      expect(() => resolveCommit(root, revision)).toThrow('is not a commit');
    }
    expect(() => resolveCommit(temporaryFolder(), 'HEAD')).toThrow('is not in a git repository');
    git(root, 'branch', '--move', 'odd');
    expect(() => defaultBranch(root)).toThrow('has no default branch');
  });
});
