import fc from 'fast-check';
import { expect, it } from 'vitest';
import { filterIgnored } from '../../src/config/ignore.js';
import { loadConfig } from '../../src/config/load-config.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

const rule = { id: 'security/no-eval', severity: 'error', options: { list: [] } } as const;
const KEYS = [rule.id, ...'rules ignore files include exclude options list severity surfaces __proto__'.split(' ')];

const word = fc.constantFrom(rule.id, '', 'warning', ...'cli * ! !! ( [ { {1..9} \\ ./ !./'.split(' '));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, word, fc.array(word), fc.constantFrom(null, 1, false), tie('object'), tie('object')),
  object: fc.dictionary(fc.constantFrom(...KEYS), tie('value'), { maxKeys: 2 }),
}));

it.each(['.github/wirecheck.yml', '.nestjs-doctor.json'])('gives a usable config for anything in %s', async (file) => {
  const texts = fc.oneof(
    value.map((data) => JSON.stringify(data)),
    fc.array(word).map((exclude) => JSON.stringify({ exclude })),
    fc.string(),
  );
  const property = fc.asyncProperty(texts, async (text) => {
    const { config, problems } = await loadConfig(memorySnapshot({ [file]: text }), [rule]);
    config.runsOn(rule.id, 'a.ts');
    filterIgnored([{ rule: rule.id, file: 'a.ts' }], config.ignore);
    expect(['error', 'warning']).toContain(config.settingsFor(rule, 'a.ts').severity);
    expect(problems.filter(({ line, message }) => line < 1 || message === '')).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
