import { idOf, isOpaque, type Single, textOf, type Value } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { type Token, tokenOf } from '../tokens.js';

type InjectionToken = Extract<Single, { kind: 'external-call' }>;

/** The pipes of `@angular/common`. Templates can use them, yet nothing provides them. */
const PIPE = /^@angular\/common:(Date|Decimal|Currency|Percent|Json|Slice|KeyValue|Async|\w+Case|I18n\w+)Pipe$/;

export const HTTP_CLIENT = '@angular/common:HttpClient';

export function isInjectionToken(value: Value): value is InjectionToken & { constructs: true } {
  return value.kind === 'external-call' && value.constructs && idOf(value.callee) === '@angular/core:InjectionToken';
}

export function angularToken(value: Single): Token {
  const token = tokenOf(value);
  if (!isInjectionToken(value)) return token;
  const { file, span } = value.site;
  const declaration = file.facts.statements.find((entry) => entry.kind === 'variable' && entry.initializer === span);
  const target = declaration?.kind === 'variable' ? declaration.target : undefined;
  const name = target?.kind === 'identifier' ? target.name : (textOf(value.args[0]) ?? 'an InjectionToken');
  return { ...token, kind: 'symbol', name };
}

/** Where the repository declares a token. A package can provide such a token only if it is handed it. */
export function declarationOf({ value }: Token): Site | undefined {
  if (value.kind === 'class') return { file: value.file, span: value.node };
  return isInjectionToken(value) ? value.site : undefined;
}

export function isCommonPipe({ value }: Token): boolean {
  return value.kind === 'external' && PIPE.test(idOf(value));
}

export function isExport({ value }: Token, id: string): boolean {
  return value.kind === 'external' && idOf(value) === id;
}

/** Whether anything at all could be behind a value, the repository's own providers included. */
export function isUnread(value: Value): boolean {
  return value.kind === 'unknown' && value.cause !== 'external';
}

/** What was handed to a package to make a value, at any depth. */
export function handedOver(start: Value): Set<Value> {
  const held = new Set([start]);
  for (const value of held) {
    if (value.kind === 'array') for (const entry of value.items) held.add(entry.value);
    else if (value.kind === 'choice') for (const entry of value.alternatives) held.add(entry.value);
    else if (value.kind === 'object') {
      for (const slot of value.slots.values()) held.add(slot.value);
      if (value.rest) held.add(value.rest);
    } else if (isOpaque(value) && value.kind !== 'external' && !isInjectionToken(value)) {
      for (const part of value.kind === 'unknown' ? value.holds : value.args) held.add(part);
    }
  }
  return held;
}
