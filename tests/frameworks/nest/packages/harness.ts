import 'reflect-metadata';
import { createRequire } from 'node:module';
import { ts } from 'ts-morph';
import { ALWAYS } from '../../../../src/evaluate/condition.js';
import { Injector } from '../../../../src/frameworks/nest/injector.js';
import { nestModelOf } from '../../../../src/frameworks/nest/nest-model.js';
import { tokenOf } from '../../../../src/frameworks/tokens.js';
import { programOf } from '../../../support/analyse.js';

export const load = createRequire(import.meta.url);
const { NestFactory } = load('@nestjs/core');
load('@nestjs/common').Logger.overrideLogger(false);

/** An app in which `Host` has the given metadata and `Other` sees only what is global. */
export function appSource(prelude, host) {
  return `
    import { Global, Inject, Injectable, Module } from '@nestjs/common';
    ${prelude}
    @Injectable() export class Settings {}
    @Module({ providers: [Settings], exports: [Settings] }) export class SettingsModule {}
    @Injectable() export class Maker { constructor(settings: Settings) {} createGqlOptions() { return {}; } }
    @Module({ ${host} }) export class Host {}
    @Module({}) export class Other {}
    @Module({ imports: [Host, Other] }) export class Root {}`;
}

export function run(source) {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const exported = {};
  new Function('exports', 'require', ts.transpileModule(source, { compilerOptions }).outputText)(exported, load);
  return exported;
}

/** Nest's preview mode resolves every dependency and builds nothing, so no package connects to anything. */
export function preview(exported) {
  return NestFactory.create(exported.Root, { preview: true, abortOnError: false, logger: false });
}

export async function modelOf(source, files = {}) {
  const main = `import { NestFactory } from '@nestjs/core'; import { Root } from './app'; NestFactory.create(Root);`;
  const fixture = `//- src/app.ts\n${source}\n//- src/main.ts\n${main}`;
  const extra = Object.entries(files).map(([path, text]) => `\n//- ${path}\n${text}`);
  return nestModelOf(await programOf(fixture + extra.join(''))).apps[0];
}

const nameOf = (token) => (typeof token === 'function' ? token.name : (token.description ?? token));

/** What a module of a real app can inject from its imports and the global modules, by token, with a name for each. */
export function reallyVisible(app, name) {
  const from = [...app.container.getModules().values()].find((module) => module.name === name);
  const reached = new Set([...from.imports].filter((module) => module.name !== 'InternalCoreModule'));
  const tokens = new Map();
  for (const module of reached) {
    for (const token of module.exports) if (module.providers.has(token)) tokens.set(token, String(nameOf(token)));
    for (const inner of module.imports) if (module.exports.has(inner.metatype)) reached.add(inner);
  }
  return tokens;
}

function exportOf(packageName, name) {
  try {
    return (packageName === 'global' ? globalThis : load(packageName))[name];
  } catch {
    return undefined;
  }
}

/** The real value behind a described token, or a stand-in for one that the installed packages do not export. */
export function realValue(value, exported = {}) {
  if (value.kind === 'primitive') return value.value;
  if (value.kind === 'class') return exported[value.name];
  const [packageName, name] = value.kind === 'symbol' ? value.key.split(':') : [value.package, value.name];
  return exportOf(packageName, name) ?? Symbol(tokenOf(value).name);
}

/** The same as `reallyVisible`, by the model. */
export function describedVisible(app, name, exported) {
  const injector = new Injector(app);
  const [consumer] = app.modules.find((module) => module.name === name).consumers;
  const tokens = new Map();
  for (const [{ token }] of app.modules.flatMap((module) => [...module.exports.values()])) {
    const { supply } = injector.resolve(consumer, { token, when: ALWAYS, optional: false });
    if (supply) tokens.set(realValue(token.value, exported), token.value.description ?? token.name);
  }
  return tokens;
}

/** The names of the tokens that only the first has. An unexported class or symbol is compared by name. */
export function onlyIn(first, second) {
  const isStandIn = (token) => typeof token === 'symbol';
  const matches = ([token, name]) =>
    second.has(token) ||
    [...second].some(
      ([other, otherName]) =>
        otherName === name &&
        isStandIn(token) !== isStandIn(other) &&
        typeof token !== 'string' &&
        typeof other !== 'string',
    );
  return [...first].filter((entry) => !matches(entry)).map(([, name]) => name);
}

/** What Nest reads from a class to build it. */
export function reflected(type) {
  const read = (key) => Reflect.getMetadata(key, type) ?? [];
  const parameters = read('design:paramtypes').map((token, index) => {
    const declared = read('self:paramtypes').findLast((entry) => entry.index === index);
    return {
      token: declared?.param ?? token,
      byType: !declared,
      optional: read('optional:paramtypes').includes(index),
    };
  });
  const properties = read('self:properties_metadata').map(({ key, type: token }) => [
    key,
    { token, optional: read('optional:properties_metadata').includes(key) },
  ]);
  return { parameters, properties: Object.fromEntries(properties) };
}
