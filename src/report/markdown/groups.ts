import { type Finding, type Fix, SEVERITY_RANK } from '../../findings/finding.js';
import { bullets, type Links, place, sentence } from './blocks.js';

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

/** Lists all but the first of a group, without the closing sentences that the first has already said. */
export function sameCause([first, ...others]: Group, links: Links, limit: number): string {
  const said = new Set(sentencesOf(first.message));
  return bullets(others, limit, (other) => {
    const sentences = sentencesOf(other.message);
    const kept = sentences.slice(
      0,
      Math.max(
        0,
        sentences.findLastIndex((one) => !said.has(one)),
      ) + 1,
    );
    return `${sentence(kept.join(' '))} <sub>${place(other, links)}</sub>`;
  });
}
