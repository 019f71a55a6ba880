import type { Finding } from '../findings/finding.js';
import type { Snapshot } from '../source/snapshot.js';

export type Frame = { number: number; text: string }[];

const MAX_LINE_LENGTH = 160;

export function shorten(line: string): string {
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}

/** The lines around each finding, but for those that hold a secret. Every format that shows code takes it from here. */
export function framesOf(findings: readonly Finding[], snapshot: Snapshot, reach: number): Map<Finding, Frame> {
  const sources = new Map<string, string[]>();
  for (const [path, content] of snapshot.readMany([...new Set(findings.map(({ file }) => file))])) {
    if ('text' in content) sources.set(path, content.text.replace(/\r?\n$/, '').split(/\r?\n/));
  }
  const frameOf = ({ file, line, secretLines = [] }: Finding): Frame =>
    Array.from({ length: 2 * reach + 1 }, (_, index) => line - reach + index).flatMap((number) => {
      const text = sources.get(file)?.[number - 1];
      if (text === undefined) return [];
      return [{ number, text: secretLines.includes(number) ? '[hidden: this line holds a secret]' : shorten(text) }];
    });
  return new Map(findings.map((finding) => [finding, frameOf(finding)]));
}
