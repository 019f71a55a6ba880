import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rules } from '../../src/rules/index.js';
import { findingsOf, reviewOf, sidesOf } from '../support/analyse.js';

const DOCS = new URL('../../docs/rules/', import.meta.url);

function example(page: string, heading: string) {
  const code = new RegExp(`^## ${heading}\\n[^]*?^\`\`\`\\w*\\n([^]*?)^\`\`\``, 'm').exec(page)?.[1];
  if (!code) throw new Error(`no example under "${heading}"`);
  return code;
}

describe.each(rules)('$id', ({ id, scope, options = {} }) => {
  const page = () => readFileSync(new URL(`${id}.md`, DOCS), 'utf8');
  const findings = async (code: string) =>
    scope === 'change'
      ? (await reviewOf(...sidesOf(code))).introduced.filter(({ rule }) => rule === id)
      : findingsOf(id, code);

  test('reports its failing example', async () => {
    expect(await findings(example(page(), 'Fails'))).not.toEqual([]);
  });

  test('accepts its passing example', async () => {
    expect(await findings(example(page(), 'Passes'))).toEqual([]);
  });

  test('has a page that names it and its options', () => {
    for (const text of [`# ${id}\n`, ...Object.keys(options)]) expect(page()).toContain(text);
  });
});

test('every page belongs to one rule', () => {
  const pages = readdirSync(DOCS, { recursive: true, encoding: 'utf8' }).filter((path) => /[/\\].*\.md$/.test(path));
  expect(pages.map((path) => path.replace('\\', '/')).sort()).toEqual(rules.map(({ id }) => `${id}.md`).sort());
});
