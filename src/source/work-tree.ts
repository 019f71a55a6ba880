import { type BigIntStats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { gitAnswer, gitListing } from './git.js';

export interface IndexEntry {
  id: string;
  kind: 'file' | 'link' | 'submodule';
  /** Left off the disk by a sparse checkout. */
  sparse: boolean;
  /** Whether the file on disk is still the one that git recorded. */
  isUnchanged(stats: BigIntStats): boolean;
}

export interface WorkTree {
  tracked: Map<string, IndexEntry>;
  /** Files that git neither tracks nor ignores, and the folders of nested repositories. */
  untracked: string[];
  hashAlgorithm: string;
  /** Git would store CRLF as LF. */
  normalisesLineEndings: boolean;
}

const INDEX_ENTRY = /(\S) (\d+) (\w+) (\d)\t([^\0]+)\0((?: {2}.*\n)*)/g;
const RECORDED_STATS = /ctime: (\d+):(\d+)\s+mtime: (\d+):(\d+)[\s\S]*size: (\d+)/;
const NANOSECONDS = 1_000_000_000n;

/**
 * What git knows of a folder, or undefined outside a work tree. Git's own ways to list modified files run the
 * repository's clean filters, so the times and sizes in the index are compared here instead.
 */
export function readWorkTree(directory: string): WorkTree | undefined {
  const query = ['rev-parse', '--is-inside-work-tree', '--show-object-format', '--git-path', 'index'];
  const [inside, hashAlgorithm = 'sha1', ...indexPath] = gitAnswer(directory, query)?.split('\n') ?? [];
  if (inside !== 'true') return undefined;

  const index = statSync(resolve(directory, indexPath.join('\n')), { bigint: true, throwIfNoEntry: false });
  const tracked = new Map<string, IndexEntry>();
  const listing = gitListing(directory, ['ls-files', '-z', '-t', '--stage', '--debug']);
  for (const [, tag, mode = '', id = '', stage, path = '', recorded = ''] of listing.matchAll(INDEX_ENTRY)) {
    tracked.set(path, {
      id,
      kind: kindOf(mode),
      sparse: tag === 'S',
      // A file written in the same instant as the index may have changed again without a trace.
      isUnchanged: (stats) => stage === '0' && stats.mtimeNs < (index?.mtimeNs ?? 0n) && matches(recorded, stats),
    });
  }
  const others = gitListing(directory, ['ls-files', '-z', '--others', '--exclude-standard', '--exclude=node_modules']);
  const untracked = others.split('\0').flatMap((path) => (path ? [path.replace(/\/$/, '')] : []));
  const autocrlf = gitAnswer(directory, ['config', '--get', 'core.autocrlf']) ?? '';
  return { tracked, untracked, hashAlgorithm, normalisesLineEndings: /^(true|input)$/i.test(autocrlf) };
}

function kindOf(mode: string): IndexEntry['kind'] {
  if (mode.startsWith('100')) return 'file';
  return mode === '120000' ? 'link' : 'submodule';
}

function matches(recorded: string, stats: BigIntStats): boolean {
  const [, ctime, ctimeNs, mtime, mtimeNs, size] = RECORDED_STATS.exec(recorded) ?? [];
  const split = (time: bigint): string => `${time / NANOSECONDS}:${time % NANOSECONDS}`;
  return (
    size === `${stats.size}` &&
    `${mtime}:${mtimeNs}` === split(stats.mtimeNs) &&
    `${ctime}:${ctimeNs}` === split(stats.ctimeNs)
  );
}
