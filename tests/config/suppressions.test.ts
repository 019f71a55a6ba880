import { expect, it } from 'vitest';
import { findSuppression, suppressionsInText } from '../../src/config/suppressions.js';

const findings = {
  here: { rule: 'security/no-eval', line: 2 },
  next: { rule: 'security/no-eval', line: 3 },
  other: { rule: 'schema/require-timestamps', line: 2 },
};

it.each([
  ['// wirecheck-ignore', 'here other'],
  ['/* wirecheck-disable-line security/no-eval */', 'here'],
  ['// wirecheck-ignore-next-line no-eval -- see a/b', 'next'],
  ['// wirecheck-ignore-file schema/require-timestamps,no-eval', 'here next other'],
  ['// wirecheck-ignore eval', ''],
  ['// wirecheck-ignore-lines', ''],
  ['// see wirecheck-ignore', ''],
  ['url = "// wirecheck-ignore "', ''],
  ['// nestjs-doctor-disable-next-line security/no-eval', 'next'],
  ['// nestjs-doctor-ignore no-eval', 'here'],
  ['// nestjs-doctor-ignore -- see security/notes', 'here other'],
  ['// nestjs-doctor-ignore safe and/or reviewed', 'here other'],
  ['// nestjs-doctor-ignore secuirty/no-eval', ''],
])('%s hides: %s', (comment, hidden) => {
  const suppressions = suppressionsInText(`first\r\n${comment}\r\nthird`);
  const found = Object.entries(findings).filter(([, finding]) => findSuppression(suppressions, finding)?.line === 2);
  expect(found.map(([name]) => name).join(' ')).toBe(hidden);
});
