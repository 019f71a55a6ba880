import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gitAnswer } from '../../src/source/git.js';
import { resolveCommit } from '../../src/source/revisions.js';

const CONFIG = ['user.name=bench', 'user.email=bench@example.invalid', 'commit.gpgsign=false', 'gc.auto=0'];

/** A repository of the benchmark's own, with `main` checked out. */
export class Clone {
  constructor(readonly folder: string) {
    mkdirSync(folder);
    this.git('init', '--quiet', '--template=', '--initial-branch=main');
  }

  /** Borrows the objects of another repository, which is only ever read. */
  borrow(repository: string, revision: string): void {
    const commit = resolveCommit(repository, revision);
    const objects = resolve(repository, gitAnswer(repository, ['rev-parse', '--git-path', 'objects']) ?? '');
    // As a shallow root, the commit needs none of its history.
    this.write({ '.git/objects/info/alternates': `${objects}\n`, '.git/shallow': `${commit}\n` });
    this.git('update-ref', 'refs/heads/main', commit);
    this.git('read-tree', 'main');
    // A partial clone lacks some blobs, and the rest are still worth having.
    const present = this.git('rev-list', '--objects', '--missing=print', 'main');
    const missing = new Set(present.match(/(?<=^\?)\w+/gm));
    const entries = [...this.git('ls-files', '--stage', '-z').matchAll(/\d+ (\w+) \d\t([^\0]+)\0/g)];
    const paths = entries.flatMap(([, id = '', path = '']) => (missing.has(id) ? [] : [path]));
    this.run(['checkout-index', '-u', '-z', '--stdin'], paths.join('\0'));
  }

  paths(): string[] {
    return this.git('ls-files', '-z').split('\0').slice(0, -1);
  }

  read(path: string): string {
    return readFileSync(join(this.folder, path), 'utf8');
  }

  commit(files: Record<string, string>): string {
    this.write(files);
    this.run(['update-index', '--add', '-z', '--stdin'], `${Object.keys(files).join('\0')}\0`);
    const parent = gitAnswer(this.folder, ['rev-parse', '--verify', '--quiet', 'HEAD']);
    const tree = this.git('write-tree', '--missing-ok');
    const commit = this.git('commit-tree', '-m', 'Change', ...(parent ? ['-p', parent] : []), tree);
    this.git('update-ref', 'HEAD', commit);
    return commit;
  }

  git(...args: string[]): string {
    return this.run(args).replace(/\n$/, '');
  }

  private run(args: string[], input?: string): string {
    const config = [...CONFIG, 'core.autocrlf=false', 'core.hooksPath=/dev/null'].flatMap((entry) => ['-c', entry]);
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
    return execFileSync('git', [...config, ...args], {
      cwd: this.folder,
      env: { ...env, GIT_LFS_SKIP_SMUDGE: '1' },
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
  }

  private write(files: Record<string, string>): void {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, path)), { recursive: true });
      writeFileSync(join(this.folder, path), text);
    }
  }
}
