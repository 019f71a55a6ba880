import { structuredPatch } from 'diff';
import { readingTogether } from '../source/create-snapshot.js';
import type { Snapshot } from '../source/snapshot.js';

/** Lines that one side has and the other lacks, next to each other. Line numbers start at 1. */
export interface Block {
  removed: { line: number; text: string }[];
  added: { line: number; text: string }[];
}

/** A file that differs. It was added when it has no `basePath`, and deleted when it has no `headPath`. */
export interface FileChange {
  basePath?: string;
  headPath?: string;
}

/** Git's own threshold. */
const RENAME_SIMILARITY = 0.5;
const MAX_RENAME_PAIRS = 1_000_000;
/** A line diff takes time quadratic in the number of edits. Past this, a file counts as rewritten. */
const MAX_LINE_EDITS = 2_000;

export function textOf(snapshot: Snapshot, path: string | undefined): string {
  const content = path === undefined ? undefined : snapshot.read(path);
  return content && 'text' in content ? content.text : '';
}

/** How two snapshots differ, with renames found. */
export class Changes {
  readonly files: FileChange[];
  /** The two sides, set up to read the changed files that matter in one batch. */
  readonly base: Snapshot;
  readonly head: Snapshot;
  private readonly byBasePath = new Map<string | undefined, FileChange>();
  private readonly byHeadPath = new Map<string | undefined, FileChange>();
  private readonly blocks = new Map<FileChange, Block[]>();

  /** Renames with edits are looked for only among the files that `matters` accepts. */
  constructor(base: Snapshot, head: Snapshot, matters: (path: string) => boolean) {
    const added = [...head.files.keys()].filter((path) => !base.files.has(path));
    const deleted = [...base.files.keys()].filter((path) => !head.files.has(path));
    const renames = findRenames(base, head, deleted.filter(matters), added.filter(matters));
    const renamedTo = new Set(renames.values());
    this.files = [
      ...[...head.files].flatMap(([path, id]) =>
        (base.files.get(path) ?? id) === id ? [] : [{ basePath: path, headPath: path }],
      ),
      ...deleted.map((basePath) => ({ basePath, headPath: renames.get(basePath) })),
      ...added.filter((path) => !renamedTo.has(path)).map((headPath) => ({ headPath })),
    ];
    this.base = readingTogether(base, this.files.flatMap(({ basePath }) => basePath ?? []).filter(matters));
    this.head = readingTogether(head, this.files.flatMap(({ headPath }) => headPath ?? []).filter(matters));
    for (const change of this.files) {
      this.byBasePath.set(change.basePath, change);
      this.byHeadPath.set(change.headPath, change);
    }
  }

  ofBase(path: string): FileChange | undefined {
    return this.byBasePath.get(path);
  }

  ofHead(path: string): FileChange | undefined {
    return this.byHeadPath.get(path);
  }

  headPathOf(basePath: string): string {
    return this.ofBase(basePath)?.headPath ?? basePath;
  }

  blocksOf(change: FileChange): Block[] {
    let blocks = this.blocks.get(change);
    if (!blocks) {
      blocks = diffBlocks(textOf(this.base, change.basePath), textOf(this.head, change.headPath));
      this.blocks.set(change, blocks);
    }
    return blocks;
  }
}

function diffBlocks(before: string, after: string): Block[] {
  const patch = structuredPatch('', '', before, after, '', '', { context: 0, maxEditLength: MAX_LINE_EDITS });
  const number = (lines: string[], start: number): Block['added'] =>
    lines.map((text, index) => ({ line: start + index, text }));
  if (!patch || !before || !after) {
    const all = (text: string): Block['added'] => number(text ? text.replace(/\n$/, '').split('\n') : [], 1);
    return [{ removed: all(before), added: all(after) }];
  }
  return patch.hunks.map(({ lines, oldStart, newStart }) => {
    const marked = (mark: string): string[] => lines.filter((line) => line[0] === mark).map((line) => line.slice(1));
    return { removed: number(marked('-'), oldStart), added: number(marked('+'), newStart) };
  });
}

/** The share of two sets that they have in common. */
export function similarity(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const element of a) if (b.has(element)) shared++;
  return shared / Math.max(a.size, b.size, 1);
}

function findRenames(base: Snapshot, head: Snapshot, deleted: string[], added: string[]): Map<string, string> {
  const renames = new Map<string, string>();
  const unclaimed = new Set(added);
  const claim = (from: string, to: string | undefined): void => {
    if (to !== undefined && !renames.has(from) && unclaimed.delete(to)) renames.set(from, to);
  };
  const byBlob = new Map<string | undefined, string[]>();
  for (const path of added) byBlob.set(head.files.get(path), [...(byBlob.get(head.files.get(path)) ?? []), path]);
  for (const path of deleted) claim(path, byBlob.get(base.files.get(path))?.shift());

  const left = deleted.filter((path) => !renames.has(path));
  if (!left.length || !unclaimed.size) return renames;
  const lineSets = (snapshot: Snapshot, paths: string[]): { path: string; name: string; lines: Set<string> }[] =>
    [...snapshot.readMany(paths)].map(([path, content]) => ({
      path,
      name: path.slice(path.lastIndexOf('/') + 1),
      lines: new Set(
        ('text' in content ? content.text : '')
          .split('\n')
          .map((line) => line.trim())
          .filter(Boolean),
      ),
    }));
  const sources = lineSets(base, left);
  const targets = lineSets(head, [...unclaimed]);
  const sameNameOnly = sources.length * targets.length > MAX_RENAME_PAIRS;
  const pairs = sources.flatMap((from) =>
    targets
      .filter((to) => !sameNameOnly || to.name === from.name)
      .map((to) => ({ from: from.path, to: to.path, score: similarity(from.lines, to.lines) }))
      .filter(({ score }) => score >= RENAME_SIMILARITY),
  );
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) claim(from, to);
  return renames;
}
