import type { Finding, Severity } from '../../findings/finding.js';
import { clip, code, link, prose } from './escape.js';

/** Where names lead. Whatever has no address is shown without a link. */
export interface Links {
  file?(path: string, line: number): string;
  rule?(id: string): string | undefined;
}

export const ICONS: Record<Severity, string> = { error: '❌', warning: '⚠️', info: '💡' };

const LONGEST_SENTENCE = 1000;
const LONGEST_NAME = 200;

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Joins the blocks that have something to say. */
export function paragraphs(...blocks: (string | false | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n');
}

/** `title` is the product's own text: Markdown escapes do not work there. An empty body gives nothing. */
export function folded(title: string, body: string): string {
  return body && `<details>\n<summary>${title}</summary>\n\n${body}\n\n</details>`;
}

export function bullets<Item>(items: Item[], limit: number, render: (item: Item) => string): string {
  const lines = items.slice(0, limit).map(render);
  if (items.length > limit) lines.push(`…and ${(items.length - limit).toLocaleString('en')} more`);
  return lines.map((line) => `- ${line}`).join('\n');
}

export function sentence(text: string): string {
  return prose(clip(text, LONGEST_SENTENCE));
}

export function name(text: string): string {
  return code(clip(text, LONGEST_NAME));
}

export function names(items: string[], limit: number): string {
  const shown = items.slice(0, limit).map(name).join(', ');
  return items.length > limit ? `${shown} and ${items.length - limit} more` : shown;
}

export function place({ file, line }: Pick<Finding, 'file' | 'line'>, links: Links): string {
  const url = links.file?.(file, line);
  // The link holds the whole path, which in a monorepo can fill a line.
  return link(name(`${url ? file.slice(file.lastIndexOf('/') + 1) : file}:${line}`), url);
}

export function ruleName(id: string, links: Links): string {
  return link(name(id), links.rule?.(id));
}

/** The richest rendering that fits: `render` is asked again with shorter lists until it does. */
export function fitted(maxBytes: number, limits: number[], render: (limit: number) => string): string {
  let text = '';
  for (const limit of limits) {
    text = render(limit);
    if (Buffer.byteLength(text) <= maxBytes) break;
  }
  return text;
}
