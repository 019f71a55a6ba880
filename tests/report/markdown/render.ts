import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';

/** GitHub-flavoured Markdown as HTML, with raw HTML let through so that an injection would show. */
export function toHtml(markdown: string): string {
  return micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
}

export function tagsOf(html: string): string[] {
  return [...new Set([...html.matchAll(/<(!--|\w+)/g)].map(([, tag = '']) => tag))].sort();
}

/** The text in which GitHub looks for mentions and references. */
export function outsideCode(html: string): string {
  return html.replace(/<code[^>]*>[\s\S]*?<\/code>/g, ' ');
}

export function textOf(html: string): string {
  const entities: Record<string, string> = { lt: '<', gt: '>', quot: '"', amp: '&' };
  return html.replace(/<[^>]*>|\u2060/g, '').replace(/&(lt|gt|quot|amp);/g, (_, name) => entities[name] ?? '');
}
