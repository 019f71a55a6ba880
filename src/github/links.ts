import type { Links } from '../report/markdown/blocks.js';
import type { Repository } from './jobs.js';

/** Where a rule is explained, if this installation has anywhere to point to. */
function ruleUrl(id: string): string | undefined {
  const { WIRECHECK_RULES_URL: rules, WIRECHECK_PUBLIC_URL: app } = process.env;
  if (rules) return `${rules.replace(/\/$/, '')}/${id}.md`;
  return app ? `${app.replace(/\/$/, '')}/rules/${id}` : undefined;
}

export function linksAt(repository: Repository, sha: string): Links {
  const encode = (path: string): string => Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/');
  return { file: (path, line) => `${repository.url}/blob/${sha}/${encode(path)}#L${line}`, rule: ruleUrl };
}

export function commitLink(repository: Repository, sha: string): string {
  return `[\`${sha.slice(0, 7)}\`](${repository.url}/commit/${sha})`;
}
