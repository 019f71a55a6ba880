import fc from 'fast-check';
import { expect, it } from 'vitest';
import { clip, code, fenced, link, mermaidLabel, prose } from '../../../src/report/markdown/escape.js';
import { outsideCode, tagsOf, textOf, toHtml } from './render.js';

const PIECES = [
  ...'`*_~|[]()<>\\!#$&-+=:."\n ',
  ...['```', '  ', '1.', 'a', 'Name', '@team', '#12', 'GH-3', ':tada:', '&lt;', '&#64;', '</details>', '<img src=x>'],
  ...['https://example.com', 'www.example.com', 'a@example.com', '<!-- wirecheck:v1:summary e30 -->', '[^1]', '[ ]'],
];
const awkward = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 10 }).map((pieces) => pieces.join(''));
const RUNS = { seed: 1, numRuns: 1000 };
const squeezed = (text: string) => text.replace(/[\s`]/g, '');

it.each(Object.entries({ prose, code }))('%s keeps any text as text, with no markup, link or mention', (_, write) => {
  fc.assert(
    fc.property(awkward, (text) => {
      const html = toHtml(write(text));
      expect(['code', 'p']).toEqual(expect.arrayContaining(tagsOf(html)));
      expect(outsideCode(html)).not.toMatch(/@|#\d|GH-\d|:\w+:|\$/);
      expect(squeezed(textOf(html))).toBe(squeezed(text));
    }),
    RUNS,
  );
});

it('keeps text inside its table cell and its link', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const html = toHtml(`| a | b |\n|-|-|\n| ${link(code(text), `https://host/${text}`)} ${prose(text)} | end |`);
      expect(html).toContain('<td>end</td>');
      expect(html.match(/<a /g)).toHaveLength(1);
    }),
    { ...RUNS, numRuns: 300 },
  );
});

it('lets nothing out of a fence', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      expect(toHtml(`${fenced('diff', text)}\n\nafter`)).toMatch(/^<pre><code[^<]*<\/code><\/pre>\n<p>after<\/p>$/);
    }),
    RUNS,
  );
});

it('leaves a plain sentence readable', () => {
  expect(prose('UsersService needs MAIL_TOKEN, but MailModule lost @Global().')).toBe(
    'UsersService needs MAIL_TOKEN, but MailModule lost `@Global()`.',
  );
});

it('shows control and direction characters as a placeholder', () => {
  expect(code('a\u001b[2Jb\u202ec')).toBe('`a\uFFFD[2Jb\uFFFDc`');
});

it('leaves no Mermaid syntax in a label', () => {
  expect(mermaidLabel('A"] --> B\n%%')).toBe('"A#34;#93; #45;#45;#62; B #37;#37;"');
});

it('never clips inside a character', () => {
  expect(clip('a😀😀', 3)).toBe('a…');
});
