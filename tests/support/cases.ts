import { readdirSync, readFileSync } from 'node:fs';
import { diffLines } from 'diff';

/** Texts by path. */
export type Files = Record<string, string>;

/** A pull request, with what real Nest makes of each side. */
export interface BootCase {
  name: string;
  about: string;
  /** `boots`, or the first line of Nest's error. */
  verdicts: { base: string; head: string };
  /** Set when the head boots and a request-scoped provider then fails: the first line of that error. */
  firstUse?: string;
  base: Files;
  head: Files;
}

export const BOOTS = 'boots';

const CASES_FOLDER = new URL('../../fixtures/boot-cases/', import.meta.url);
const FILE_MARKER = /^\/\/- (.+)$/;

export function loadCases(): BootCase[] {
  return readdirSync(CASES_FOLDER)
    .filter((file) => file.endsWith('.case'))
    .sort()
    .map((file) => parseCase(readFileSync(new URL(file, CASES_FOLDER), 'utf8'), file.replace(/\.case$/, '')));
}

/** The format is described in fixtures/boot-cases/README.md. */
export function parseCase(text: string, name = 'case'): BootCase {
  const { preamble, sections } = splitAtMarkers(text.replace(/\r?\n$/, '').split(/\r?\n/));
  const header = (key: string) => preamble.find((line) => line.startsWith(`${key}: `))?.slice(key.length + 2);
  const required = (key: string) => {
    const value = header(key);
    if (value === undefined) throw new Error(`${name} has no "${key}:" line`);
    return value;
  };

  const base: Files = {};
  const head: Files = {};
  for (const [path, lines] of sections) {
    const stray = lines.find((line) => !/^([-+ ]( |$)|$)/.test(line));
    if (stray !== undefined) throw new Error(`${name}: a line of ${path} has no prefix: ${stray}`);
    addSide(base, path, lines, '+');
    addSide(head, path, lines, '-');
  }
  const verdicts = { base: required('base'), head: required('head') };
  return { name, about: required('about'), verdicts, firstUse: header('first use'), base, head };
}

export function formatCase({ about, verdicts, firstUse, base, head }: Omit<BootCase, 'name'>): string {
  const lines = [`about: ${about}`, `base: ${verdicts.base}`, `head: ${verdicts.head}`];
  if (firstUse) lines.push(`first use: ${firstUse}`);
  for (const path of Object.keys({ ...base, ...head })) {
    lines.push(`//- ${path}`);
    for (const { added, removed, value } of diffLines(base[path] ?? '', head[path] ?? '')) {
      const prefix = added ? '+' : removed ? '-' : ' ';
      for (const line of value.replace(/\n$/, '').split('\n')) lines.push(`${prefix} ${line}`.trimEnd());
    }
  }
  return `${lines.join('\n')}\n`;
}

/** Splits an indented fixture string into files at its `//- path` markers. */
export function project(text: string): Files {
  const lines = text.split(/\r?\n/);
  const indent = Math.min(...lines.filter(isFilled).map((line) => line.search(/\S/)));
  const { preamble, sections } = splitAtMarkers(lines.map((line) => line.slice(indent)));
  if (preamble.some(isFilled)) throw new Error('A project starts with a "//- path" line');
  return Object.fromEntries([...sections].map(([path, body]) => [path, `${body.join('\n').trimEnd()}\n`]));
}

function splitAtMarkers(lines: string[]) {
  const preamble: string[] = [];
  const sections = new Map<string, string[]>();
  let current = preamble;
  for (const line of lines) {
    const path = FILE_MARKER.exec(line)?.[1]?.trim();
    if (path === undefined) {
      current.push(line);
      continue;
    }
    if (sections.has(path)) throw new Error(`${path} appears twice`);
    current = [];
    sections.set(path, current);
  }
  return { preamble, sections };
}

function addSide(side: Files, path: string, lines: string[], otherSide: '+' | '-') {
  const kept = lines.filter((line) => !line.startsWith(otherSide)).map((line) => line.slice(2));
  if (kept.some(isFilled)) side[path] = `${kept.join('\n')}\n`;
}

function isFilled(line: string) {
  return line.trim() !== '';
}
