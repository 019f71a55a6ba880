import type { Evaluator } from '../../../evaluate/evaluator.js';
import { isNullish, type Value } from '../../../evaluate/value.js';
import { entriesOf } from '../../entries.js';

const UNREAD = '\0';
const PLAIN_PARAMETER = /^:\w+$/;
const WILDCARD = /^(\*\w*|\{\*\w+\}|\(\.\*\))$/;
const PATTERN_SYNTAX = /[:*?+(){}[\]\0]/;

/** Stands for text that cannot be read. It equals only the segment made from the same identity. */
export function unreadSegment(identity: string): string {
  return UNREAD + identity.replace(/\W/g, (character) => `%${character.charCodeAt(0)}`);
}

export function isReadable(path: string): boolean {
  return !path.includes(UNREAD);
}

export function displayPath(path: string): string {
  return path.replace(/\0[^/]*/g, '…');
}

/** The strings of a value that is one string or a list of them. Empty when it is not given. */
export function textsOf(evaluator: Evaluator, value: Value | undefined, identity: string): string[] {
  if (!value || isNullish(value)) return [];
  const values = value.kind === 'array' ? entriesOf(evaluator, value).map((entry) => entry.value) : [value];
  return values.map((entry, index) =>
    entry.kind === 'primitive' && !isNullish(entry) ? String(entry.value) : unreadSegment(`${identity}:${index}`),
  );
}

export function joinPaths(...parts: readonly string[]): string {
  const joined = parts.reduce(
    (path, part) => (part ? path.replace(/\/$/, '') + (/^\{?\//.test(part) ? part : `/${part}`) : path),
    '',
  );
  return joined.replace(/\/$/, '') || '/';
}

export function segmentsOf(path: string): string[] {
  return path === '/' ? [] : path.slice(1).split('/');
}

/** `other` is a pattern that is compared only by its text, such as an optional or constrained parameter. */
export function kindOfSegment(segment: string): 'literal' | 'parameter' | 'wildcard' | 'other' {
  if (PLAIN_PARAMETER.test(segment)) return 'parameter';
  if (WILDCARD.test(segment)) return 'wildcard';
  return segment && !PATTERN_SYNTAX.test(segment) ? 'literal' : 'other';
}

export function parametersOf(path: string): string[] {
  return [...path.matchAll(/[:*](?:"([^"]+)"|([\p{ID_Continue}$]+))/gu)].map(
    ([, quoted, name]) => quoted ?? name ?? '',
  );
}

/** Whether every request that matches `path` certainly matches `pattern`. */
export function covers(pattern: string, path: string): boolean {
  const wanted = segmentsOf(pattern);
  const given = segmentsOf(path);
  for (const [index, segment] of wanted.entries()) {
    const other = given[index];
    if (other === undefined) return false;
    const kind = kindOfSegment(segment);
    const isOneSegment = kindOfSegment(other) === 'literal' || kindOfSegment(other) === 'parameter';
    if (kind === 'wildcard' && index === wanted.length - 1) return isOneSegment;
    if (kind === 'parameter' ? !isOneSegment : segment !== other) return false;
  }
  return wanted.length === given.length;
}
