import { expect, test } from 'vitest';
import { extractFacts } from '../../src/facts/extract/extract-facts.js';
import { FactsStore } from '../../src/facts/facts-store.js';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { type Files, fullReviewOf } from '../support/analyse.js';
import { loadCases } from '../support/cases.js';

/** Each function body in turn returns early, and each file in turn moves down. */
function* pushes(files: Files): Iterable<[about: string, files: Files]> {
  const sources = Object.entries(files).filter(([path]) => path.endsWith('.ts'));
  for (const [path, text] of sources) {
    for (const [first] of extractFacts(path, text).bodies) {
      if (!first || !/\{\s*$/.test(text.slice(0, first.pos))) continue;
      const edited = `${text.slice(0, first.pos)}return [];\n${text.slice(first.pos)}`;
      yield [`${path} returns at ${first.pos}`, { ...files, [path]: edited }];
    }
  }
  const moved = sources.map(([path, text]) => [path, `// Moved\n${text.replaceAll(') ', ')  ')}`]);
  yield ['every file moves', { ...files, ...Object.fromEntries(moved) }];
}

test.each(loadCases())('a review that reuses tables equals one that does not: $name', async ({ base, head }) => {
  const [store, tableCache] = [new FactsStore(), new Map()];
  const reviewed = (files: Files) => review(memorySnapshot(base), memorySnapshot(files), store, { tableCache });
  await reviewed(head);
  for (const [about, files] of [...pushes(head), ...pushes(base)]) {
    const { stats, ...result } = await reviewed(files);
    expect({ ...result, stats: { ...stats, parsed: 0 } }, about).toEqual(await fullReviewOf(base, files));
  }
});
