import { type Finding, type Fix, SEVERITY_RANK } from '../../findings/finding.js';
import { count, ICONS, type Links, place, sentence } from './blocks.js';

/** Findings that belong in one comment, the most severe first. */
export type Group = [Finding, ...Finding[]];

export function bySeverity(findings: Finding[]): Finding[] {
  return findings.toSorted((a, b) => SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity]);
}

/** Gathers the findings that one change caused, or that one patch repairs. */
export function groupByCause(findings: Finding[]): Group[] {
  const groups: Group[] = [];
  const byKey = new Map<string, Group>();
  for (const finding of bySeverity(findings)) {
    const keys = [finding.cause && `cause ${finding.cause}`, finding.fix && `fix ${finding.fix.patch}`].filter(
      (key): key is string => Boolean(key),
    );
    let group = keys.map((key) => byKey.get(key)).find(Boolean);
    if (group) group.push(finding);
    else {
      group = [finding];
      groups.push(group);
    }
    for (const key of keys) if (!byKey.has(key)) byKey.set(key, group);
  }
  return groups;
}

export function distinctFixes(findings: Finding[]): Fix[] {
  return [...new Map(findings.flatMap(({ fix }) => (fix ? [[fix.patch, fix] as const] : []))).values()];
}

function sentencesOf(message: string): string[] {
  return message.split(/(?<=\.) /);
}

/** A line for each finding. The first is the headline, and the others drop the closing sentences that it has said. */
export function groupLines([first, ...others]: Group, links: Links, limit: number): string[] {
  const [headline = '', ...rest] = sentencesOf(first.message);
  const line = (finding: Finding, ...parts: string[]): string =>
    [ICONS[finding.severity], ...parts, `<sub>${place(finding, links)}</sub>`].filter(Boolean).join(' ');
  const lines = others.slice(0, limit).map((other) => {
    const sentences = sentencesOf(other.message);
    const lastNew = sentences.findLastIndex((one) => !rest.includes(one));
    return line(other, sentence(sentences.slice(0, Math.max(lastNew, 0) + 1).join(' ')));
  });
  if (others.length > limit) lines.push(`…and ${count(others.length - limit, 'more finding')} from the same cause.`);
  return [line(first, `**${sentence(headline)}**`, sentence(rest.join(' '))), ...lines];
}
