import { describe, expect, it } from 'vitest';
import { KNOWN_PACKAGES } from '../../../../src/frameworks/nest/packages/index.js';
import {
  appSource,
  describedVisible,
  load,
  modelOf,
  onlyIn,
  preview,
  reallyVisible,
  realValue,
  reflected,
  run,
} from './harness.js';
import { SAMPLES } from './samples.js';

const FACTORIES = [
  'imports: [SettingsModule], inject: [Settings], useFactory: () => ({})',
  'inject: [Settings], useFactory: () => ({})',
];
const CLASSES = ['imports: [SettingsModule], useClass: Maker', 'useClass: Maker', 'useExisting: Settings'];

/** Helpers that rules and the evaluator's own tests cover, and a decorator whose token stands in for the real one. */
const NOT_SAMPLED = ['createParamDecorator', 'mixin', 'applyDecorators', 'InjectPinoLogger'];

describe.each(KNOWN_PACKAGES.map((known) => [known.name, known] as const))('%s', { timeout: 60_000 }, (name, known) => {
  const {
    entry = name,
    imports = [],
    decorators = [],
    absent = [],
    extra,
    internal,
    factoryOnly,
    ...samples
  } = SAMPLES[name];
  const prelude = `import * as p from '${entry}';\n${samples.prelude ?? ''}`;
  const isCurrent = (key) => !absent.some((old) => key === old || key.startsWith(`${old}.`));
  const lists = imports.flatMap((list) =>
    list.includes('ASYNC')
      ? [...FACTORIES, ...(factoryOnly ? [] : CLASSES)].map((form) => list.replace('ASYNC', form))
      : list,
  );

  it.each(lists)('wires %s as Nest does', async (list) => {
    const source = appSource(prelude, `imports: [${list}]`);
    const exported = run(source);
    const real = await preview(exported).catch((error) => error);
    const model = await modelOf(source);
    expect(model.gaps).toEqual([]);
    expect(model.rejections).toEqual([]);
    expect(model.modules.filter(({ opaque }) => opaque).map((module) => module.name)).toEqual([]);

    const unresolved = model.injections.filter(({ status }) => status !== 'resolved');
    if (real instanceof Error) {
      expect(real.message).toMatch(/can't resolve dependencies/);
      expect(unresolved.map(({ status }) => status)).toEqual(['missing']);
      expect(real.message).toContain(unresolved[0].dependency.token.name);
      return;
    }
    expect(unresolved.map(({ dependency }) => dependency.token.name)).toEqual([]);
    for (const from of ['Host', 'Other']) {
      const [seen, described] = [reallyVisible(real, from), describedVisible(model, from, exported)];
      expect(
        onlyIn(seen, described).filter((token) => !internal?.test(token)),
        `left out in ${from}`,
      ).toEqual([]);
      expect(
        onlyIn(described, seen).filter((token) => !extra?.test(token)),
        `made up in ${from}`,
      ).toEqual([]);
    }
  });

  it.each(decorators)('finds the token of @%s', async (decorator) => {
    const user = `@Injectable() export class Consumer { constructor(@${decorator} value: unknown) {} }`;
    const source = appSource(`${prelude}\n${user}`, 'providers: [Consumer]');
    const exported = run(source);
    const [{ dependency }] = (await modelOf(source)).injections;
    expect(realValue(dependency.token.value, exported)).toBe(reflected(exported.Consumer).parameters[0].token);
  });

  it.each(Object.entries(known.classes ?? {}).filter(([key]) => isCurrent(key)))(
    'knows what %s needs',
    (key, described) => {
      const exported = load(entry)[key.replace('()', '')];
      const type = key.endsWith('()') ? exported(class {}) : exported;
      const need = ({ token, optional = false }) => ({ token: realValue(token), optional });
      expect(reflected(type)).toEqual({
        parameters: (described.parameters ?? []).map((parameter) => ({
          ...need(parameter),
          byType: parameter.byType ?? false,
        })),
        properties: Object.fromEntries(
          Object.entries(described.properties ?? {}).map(([property, value]) => [property, need(value)]),
        ),
      });
    },
  );

  it.each(Object.entries(known.constants ?? {}).filter(([key]) => isCurrent(key)))(
    'knows the value of %s',
    (key, value) => {
      const real = load(entry)[key] ?? deepExport(name, key);
      if (value.kind === 'symbol') expect(typeof real).toBe('symbol');
      else expect(real).toBe(value.value);
    },
  );

  it('has a sample for each function and decorator', () => {
    const text = [prelude, ...imports, ...decorators].join();
    const keys = [...Object.keys(known.functions ?? {}), ...Object.keys(known.injectors ?? {})];
    expect(keys.filter((key) => isCurrent(key) && !NOT_SAMPLED.includes(key) && !text.includes(`p.${key}(`))).toEqual(
      [],
    );
  });
});

/** A constant that apps import from a file inside the package. */
function deepExport(packageName, key) {
  return Object.values(load.cache)
    .filter(({ id }) => id.replaceAll('\\', '/').includes(`/node_modules/${packageName}/`))
    .find(({ exports }) => Object.hasOwn(exports, key))?.exports[key];
}
