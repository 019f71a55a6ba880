import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';

/** Paths and their new content. `null` deletes a file. */
export type Files = Record<string, string | Buffer | null | { symlink: string } | { submodule: string }>;

export const GIT_ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_LITERAL_PATHSPECS: '1',
  GIT_AUTHOR_NAME: 'local-github',
  GIT_AUTHOR_EMAIL: 'local-github@example.com',
  GIT_COMMITTER_NAME: 'local-github',
  GIT_COMMITTER_EMAIL: 'local-github@example.com',
};

let commitsMade = 0;

export class BareRepository {
  constructor(readonly folder: string) {
    execFileSync('git', ['init', '-q', '--bare', '--template=', '-b', 'main', folder], { env: GIT_ENV });
    appendFileSync(
      join(folder, 'config'),
      '[uploadpack]\nallowFilter = true\nallowAnySHA1InWant = true\n[gc]\nauto = 0\n[maintenance]\nauto = false\n',
    );
  }

  run(args: string[], input?: Buffer): string {
    return execFileSync('git', args, { cwd: this.folder, env: GIT_ENV, input, maxBuffer: 2 ** 30, stdio: 'pipe' })
      .toString()
      .replace(/\n$/, '');
  }

  /** The output of a command that may rightly fail. */
  private query(args: string[]): Buffer | undefined {
    const result = spawnSync('git', args, { cwd: this.folder, env: GIT_ENV, maxBuffer: 2 ** 30 });
    return result.status === 0 ? result.stdout : undefined;
  }

  resolve(revision: string): string | undefined {
    return this.query(['rev-parse', '--verify', '-q', '--end-of-options', `${revision}^{commit}`])
      ?.toString()
      .trim();
  }

  read(commit: string, path: string): Buffer | undefined {
    return this.query(['cat-file', 'blob', `${commit}:${path}`]);
  }

  mergeBase(one: string, other: string): string | undefined {
    return this.query(['merge-base', one, other])?.toString().trim();
  }

  isAncestor(ancestor: string, commit: string): boolean {
    return this.query(['merge-base', '--is-ancestor', ancestor, commit]) !== undefined;
  }

  isValidRef(ref: string): boolean {
    return this.query(['check-ref-format', ref]) !== undefined;
  }

  setRef(ref: string, commit: string): void {
    this.run(['update-ref', ref, commit]);
  }

  /** Commits `files` on top of `parent` and points `ref` at the result, wherever it pointed before. */
  commit(ref: string, parent: string | undefined, files: Files, message: string): string {
    // A clock that always ticks gives equal changes different ids, and history a definite order.
    const time = 1_700_000_000 + commitsMade++;
    const stream = [
      `commit ${ref}\nmark :1\ncommitter local-github <local-github@example.com> ${time} +0000\n`,
      data(message),
      parent ? `from ${parent}\n` : '',
      ...Object.entries(files).flatMap(([path, content]) => fileChange(quote(path), content)),
      '\nget-mark :1\n',
    ];
    return this.run(['fast-import', '--quiet', '--force'], Buffer.concat(stream.map((part) => Buffer.from(part))));
  }

  /** Merges `head` into `base` without moving a ref. A squash has `base` as its only parent. */
  merge(base: string, head: string, style: 'merge' | 'squash'): string {
    const tree = this.run(['merge-tree', '--write-tree', base, head]);
    return this.run(['commit-tree', '-m', style, '-p', base, ...(style === 'merge' ? ['-p', head] : []), tree]);
  }

  /** Copies a commit, with its history, from a repository on this disk. */
  copyFrom(folder: string, commit: string, ref: string): void {
    this.run(['fetch', '-q', '--no-tags', '--update-shallow', folder, `+${commit}:${ref}`]);
  }
}

function fileChange(path: string, content: Files[string]): (string | Buffer)[] {
  if (content === null) return [`D ${path}\n`];
  if (typeof content === 'string' || Buffer.isBuffer(content)) return [`M 100644 inline ${path}\n`, data(content)];
  if ('symlink' in content) return [`M 120000 inline ${path}\n`, data(content.symlink)];
  return [`M 160000 ${content.submodule} ${path}\n`];
}

function data(content: string | Buffer): Buffer {
  const bytes = Buffer.from(content);
  return Buffer.concat([Buffer.from(`data ${bytes.length}\n`), bytes, Buffer.from('\n')]);
}

function quote(path: string): string {
  return `"${[...Buffer.from(path)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')}"`;
}
