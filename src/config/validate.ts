import type { z } from 'zod';
import { didYouMean } from './did-you-mean.js';
import { ignoreSchema, ruleSchema, settingsSchema } from './schema.js';
import { CATEGORIES, type KnownRule, type OptionValue, type Settings } from './settings.js';

export type KeyPath = (string | number)[];

export interface Issue {
  path: KeyPath;
  message: string;
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  number: 'a number',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
  string: 'text',
};

/** The settings that remain once every faulty entry is dropped, and what was wrong with those. */
export function validate(data: unknown, rules: readonly KnownRule[]): { settings: Settings; issues: Issue[] } {
  const remaining = withoutEmptyKeys(data);
  const shapeIssues = settingsSchema.safeParse(remaining, { reportInput: true }).error?.issues.flatMap(explain) ?? [];
  for (const { path } of shapeIssues) drop(remaining, path);
  const settings: Settings = settingsSchema.safeParse(remaining).data ?? {};
  const nameIssues = [...ruleIssues(settings, rules)];
  for (const { path } of nameIssues) if (path[0] === 'rules') drop(settings, path);
  return { settings, issues: [...shapeIssues, ...nameIssues] };
}

export function keyName(path: KeyPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('');
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A key whose entries are all commented out reads as null. */
function withoutEmptyKeys(data: unknown, depth: number = 2): unknown {
  if (!isMapping(data) || depth === 0) return data;
  const entries = Object.entries(data).filter(([key, value]) => value !== null && key !== '$schema');
  return Object.fromEntries(entries.map(([key, value]) => [key, withoutEmptyKeys(value, depth - 1)]));
}

/** A list with a faulty item goes as a whole. */
function drop(data: unknown, [key, ...rest]: KeyPath): void {
  if (!isMapping(data) || key === undefined) return;
  if (typeof rest[0] === 'string') drop(data[key], rest);
  else delete data[key];
}

function explain(issue: z.core.$ZodIssue): Issue[] {
  const path = issue.path.filter((key) => typeof key !== 'symbol');
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => ({
        path: [...path, key],
        message: `Unknown key.${didYouMean(key, keysAt(path))}`,
      }));
    case 'invalid_type':
      return [{ path, message: `Must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.` }];
    case 'invalid_value':
      return [{ path, message: oneOf(issue.values.map(String), issue.input) }];
    case 'invalid_union': {
      if (path.length > 2) return [{ path, message: 'Must be true, false, a number, text or a list of text.' }];
      if (!isMapping(issue.input))
        return [{ path, message: oneOf(['true', 'false', 'error', 'warning', 'info'], issue.input) }];
      const inner = ruleSchema.safeParse(issue.input, { reportInput: true }).error?.issues ?? [];
      return inner.flatMap((cause) => explain({ ...cause, path: [...path, ...cause.path] }));
    }
    case 'too_small':
      return [
        { path, message: issue.origin === 'number' ? `Must be at least ${issue.minimum}.` : 'Must not be empty.' },
      ];
    case 'too_big':
      return [{ path, message: `Must be at most ${issue.maximum}${issue.origin === 'number' ? '' : ' characters'}.` }];
    default:
      return [{ path, message: `${issue.message}.` }];
  }
}

function oneOf(values: string[], written: unknown): string {
  const word = typeof written === 'string' ? written.replace(/^(off|no)$/i, 'false').replace(/^none$/i, 'never') : '';
  return `Must be one of ${values.join(', ')}.${word && didYouMean(word, values)}`;
}

function keysAt([section]: KeyPath): readonly string[] {
  if (section === 'categories') return CATEGORIES;
  if (section === undefined) return Object.keys(settingsSchema.shape);
  return Object.keys((section === 'ignore' ? ignoreSchema : ruleSchema).shape);
}

function* ruleIssues(settings: Settings, rules: readonly KnownRule[]): Iterable<Issue> {
  const ids = rules.map(({ id }) => id);
  const unknown = (id: string): string => `Unknown rule "${id}".${didYouMean(id, ids)}`;
  // The notice about customRulesDir covers the ids of custom rules.
  const isUnknown = (id: string): boolean => !ids.includes(id) && !id.startsWith('custom/');

  for (const [index, id] of settings.ignore?.rules?.entries() ?? []) {
    if (isUnknown(id)) yield { path: ['ignore', 'rules', index], message: unknown(id) };
  }
  for (const [id, setting] of Object.entries(settings.rules ?? {})) {
    if (isUnknown(id)) yield { path: ['rules', id], message: unknown(id) };
    const rule = rules.find((known) => known.id === id);
    if (!rule || typeof setting !== 'object') continue;
    for (const [name, value] of Object.entries(setting.options ?? {})) {
      yield* optionIssues(rule, ['rules', id, 'options'], name, value);
    }
    if (setting.excludeClasses) yield* optionIssues(rule, ['rules', id], 'excludeClasses', setting.excludeClasses);
  }
}

function optionIssues({ options = {} }: KnownRule, parent: KeyPath, name: string, value: OptionValue): Issue[] {
  const typeOf = (option: unknown): string => (Array.isArray(option) ? 'array' : typeof option);
  const path = [...parent, name];
  if (!Object.hasOwn(options, name)) {
    return [{ path, message: `The rule has no such option.${didYouMean(name, Object.keys(options))}` }];
  }
  const expected = typeOf(options[name]);
  return typeOf(value) === expected ? [] : [{ path, message: `Must be ${TYPE_NAMES[expected]}.` }];
}
