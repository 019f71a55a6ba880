export type Command = 'reanalyze' | 'fix' | 'fix-pr' | 'help';

const COMMANDS = new Map<string, Command>([
  ['/reanalyze', 'reanalyze'],
  ['/wirecheck fix', 'fix'],
  ['/wirecheck fix --pr', 'fix-pr'],
]);

const FENCE = /^(\s*(?:(?:[-*+]|\d+[.)])\s+)?)(`{3,}(?=[^`]*$)|~{3,})/;
const HTML_QUOTE = /<(pre|code|blockquote)\b|<!--/i;

/** For a line that opens a quote, a code block or an HTML comment, a test for the line that closes it. */
function closerOf(line: string): RegExp | undefined {
  // A quote runs on to the next blank line, with or without its marker.
  if (line.trimStart().startsWith('>')) return /^\s*$/;
  const [, indent = '', fence] = FENCE.exec(line) ?? [];
  if (fence) return new RegExp(`^ {0,${indent.length + 3}}${fence[0]}{${fence.length},}\\s*$`);
  const html = HTML_QUOTE.exec(line.replace(/`[^`]*`/g, ''));
  if (!html) return undefined;
  const closer = html[1] ? new RegExp(`</${html[1]}>`, 'i') : /-->/;
  return closer.test(line) ? undefined : closer;
}

/** The first command that has a line to itself, outside quotes and code. A mistyped `/wirecheck …` asks for help. */
export function parseCommand(body: string): Command | undefined {
  let closer: RegExp | undefined;
  for (const line of body.split(/\r\n?|\n/)) {
    if (closer) {
      if (closer.test(line)) closer = undefined;
      continue;
    }
    if (/^ {0,3}\//.test(line)) {
      const words = line.trim().toLowerCase().replace(/\s+/g, ' ');
      const command = COMMANDS.get(words) ?? (/^\/wirecheck( \S+){0,2}$/.test(words) ? 'help' : undefined);
      if (command) return command;
    }
    closer = closerOf(line);
  }
  return undefined;
}
