import { expect, test } from 'vitest';
import { randomApp, randomChange, randomEdit } from '../support/random-app/index.js';

test('a seed always gives the same app, and another seed gives another', () => {
  expect(randomApp(7)).toEqual(randomApp(7));
  expect(randomApp(7)).not.toEqual(randomApp(8));
});

test('a further edit starts from the app of its seed', () => {
  expect(randomEdit(7).base).toEqual(randomApp(7));
});

test('nearly every edit changes some text', () => {
  const changes = Array.from({ length: 100 }, (_, seed) => randomChange(seed));
  const idle = changes.filter(({ base, head }) => JSON.stringify(base) === JSON.stringify(head));
  expect(idle.length).toBeLessThan(10);
});
