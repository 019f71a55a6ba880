import { lineAt, type Site } from '../facts/source-file.js';
import type { Anchor } from '../findings/finding.js';
import type { Change } from '../rules/rule.js';
import { type Block, type Changes, type FileChange, similarity, textOf } from './changes.js';

const WORD = /[\p{L}\p{N}_$]+/gu;

function wordsOf(text: string): Set<string> {
  return new Set(text.match(WORD));
}

/** Finds the changed line behind a finding. */
export class Anchors {
  constructor(
    private readonly sides: Change,
    private readonly changes: Changes,
  ) {}

  /** The first suspect that the change touched. Failing that, a touched import of a name that one of them uses. */
  among(suspects: readonly Site[]): Anchor | undefined {
    const changed = suspects.filter((site) => this.locate(site));
    for (const candidates of [changed, changed.flatMap((site) => this.importsUsedAt(site))]) {
      for (const site of candidates) {
        const anchor = this.touching(site);
        if (anchor) return anchor;
      }
    }
    return undefined;
  }

  /** A head line itself, if the change added it. */
  onLine(path: string, line: number): Anchor | undefined {
    const change = this.changes.ofHead(path);
    const added =
      change && this.changes.blocksOf(change).some((block) => block.added.some((entry) => entry.line === line));
    return added ? { file: path, line, side: 'RIGHT' } : undefined;
  }

  /**
   * With no better lead: the changed line that shares most words with the finding, in the preferred files if any of
   * them changed. A config change that breaks a distant file ends up here.
   */
  nearest(message: string, preferred: readonly string[], candidates: readonly FileChange[]): Anchor | undefined {
    const words = wordsOf(message);
    const own = candidates.filter(({ headPath, basePath }) => preferred.includes(headPath ?? basePath ?? ''));
    let best: { anchor: Anchor; score: number } | undefined;
    for (const change of own.length ? own : candidates) {
      const file = change.headPath ?? change.basePath ?? '';
      for (const { added, removed } of this.changes.blocksOf(change)) {
        for (const [side, lines] of [
          ['RIGHT', added],
          ['LEFT', removed],
        ] as const) {
          for (const { line, text } of lines) {
            const score =
              [...wordsOf(text)].filter((word) => word.length > 3 && words.has(word)).length + (text.trim() ? 0.5 : 0);
            if (!best || score > best.score) best = { anchor: { file, line, side }, score };
          }
        }
      }
    }
    return best?.anchor;
  }

  private locate({ file }: Site): { change: FileChange; onHead: boolean } | undefined {
    const onHead = this.sides.head.files.get(file.path) === file;
    const change = onHead ? this.changes.ofHead(file.path) : this.changes.ofBase(file.path);
    return change && { change, onHead };
  }

  private touching(site: Site): Anchor | undefined {
    const located = this.locate(site);
    if (!located) return undefined;
    const { change, onHead } = located;
    const first = lineAt(site.file, site.span.pos);
    const last = lineAt(site.file, Math.max(site.span.pos, site.span.end - 1));
    const file = change.headPath ?? site.file.path;
    for (const block of this.changes.blocksOf(change)) {
      const hit = (onHead ? block.added : block.removed).find(({ line }) => line >= first && line <= last);
      if (!hit) continue;
      // A comment on the line that replaced a deleted one can carry a suggestion.
      const line = onHead ? hit.line : replacementOf(hit.text, block);
      return line === undefined ? { file, line: hit.line, side: 'LEFT' } : { file, line, side: 'RIGHT' };
    }
    return undefined;
  }

  private importsUsedAt(site: Site): Site[] {
    const { file, span } = site;
    const { snapshot } = this.locate(site)?.onHead ? this.sides.head : this.sides.base;
    const words = wordsOf(textOf(snapshot, file.path).slice(span.pos, span.end));
    return file.facts.requests.flatMap((request) =>
      request.bindings
        .filter(({ local }) => words.has(local))
        .flatMap((binding) => [
          { file, span: binding },
          { file, span: request },
        ]),
    );
  }
}

function replacementOf(removed: string, { added }: Block): number | undefined {
  const words = wordsOf(removed);
  const [best] = added
    .map(({ line, text }) => ({ line, score: similarity(words, wordsOf(text)) }))
    .sort((a, b) => b.score - a.score);
  return best && best.score >= 0.25 ? best.line : undefined;
}
