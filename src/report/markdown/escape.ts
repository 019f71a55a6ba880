// Names and paths come from the repository under review, so all of them pass through this file.

const INVISIBLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
/** What GitHub links or expands even after a backslash: mentions, references, URLs, emoji and maths. */
const ACTIVE_WORD = /[@$]|#\d|:\S|www\.|gh-\d/i;
const QUOTED_OR_WORD = /(?<=^|[\s(])`([^`]+)`([.,;:)]*)(?=\s|$)|\S+/g;
const PUNCTUATION = /[\\`*[\]|~#]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const WORD_JOINER = '&#8288;';

function oneLine(value: string): string {
  return value.replace(/\s+/g, ' ').replace(INVISIBLE, '\uFFFD').trim();
}

/** Cuts text to a number of UTF-16 units, never inside a character. */
export function clip(value: string, length: number): string {
  return value.length <= length ? value : `${value.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** A name or a path as inline code. Safe in a table cell and in a link's label. */
export function code(value: string): string {
  const line = oneLine(value);
  if (line !== '' && !/[`<|\\]/.test(line)) return `\`${line}\``;
  const encoded = line.replace(/[^\p{L}\p{N} ]/gu, (character) => `&#${character.codePointAt(0)};`);
  return `<code>${encoded.replaceAll('&#64;', `&#64;${WORD_JOINER}`)}</code>`;
}

/** A sentence as one line of Markdown that reads as it was written and does nothing else. */
export function prose(value: string): string {
  return oneLine(value)
    .replace(QUOTED_OR_WORD, (word, quoted?: string, after?: string) =>
      quoted === undefined ? inertWord(word) : code(quoted) + after,
    )
    .replace(/^[-+=]/, '\\$&')
    .replace(/^(\d+)([.)])/, '$1\\$2');
}

function inertWord(word: string): string {
  if (ACTIVE_WORD.test(word)) {
    const end = /[.,;:]$/.test(word) ? -1 : word.length;
    return code(word.slice(0, end)) + word.slice(end);
  }
  return word.replace(PUNCTUATION, '\\$&').replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** A code block whose content cannot close it. It must start a line, outside any list or quote. */
export function fenced(language: string, content: string): string {
  const longestRun = (content.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${content}${content === '' || content.endsWith('\n') ? '' : '\n'}${fence}`;
}

/** `label` is Markdown already. Without a URL, it stands alone. */
export function link(label: string, url: string | undefined): string {
  if (url === undefined) return label;
  const target = url.replace(
    /[()<>|\\`\s]/g,
    (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return `[${label}](${target})`;
}

/** A quoted label for a Mermaid node. */
export function mermaidLabel(value: string): string {
  return `"${oneLine(value).replace(/[^\p{L}\p{N} _.]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
}
