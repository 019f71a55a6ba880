import { type Draft, drafted, needed } from '../../../edits/draft.js';
import { NEVER } from '../../../evaluate/condition.js';
import { decoratorsOf } from '../../../evaluate/decorators.js';
import type { ClassValue } from '../../../evaluate/value.js';
import { ambientEvaluator, declaredExporterOf } from '../../../frameworks/nest/declared-modules.js';
import type { Injection, NestApp, NestModule, Provider } from '../../../frameworks/nest/model.js';
import { metadataOf } from '../../../frameworks/nest/module-metadata.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import { isClassName, labelOf, tokenOf } from '../../../frameworks/tokens.js';
import type { Repair } from '../../rule.js';
import { addToList, hostMetadata, type Metadata, moduleMetadata } from './metadata.js';
import { className, forwardRefTo, tokenName } from './names.js';

const MAX_OWNERS = 2;

function importsOf(module: NestModule, only: (from: NestModule, to: NestModule) => boolean): Set<NestModule> {
  const reached = new Set([module]);
  for (const from of reached) for (const { to } of from.imports) if (only(from, to)) reached.add(to);
  return reached;
}

function passesOn(from: NestModule, to: NestModule): boolean {
  return from.exports.has(to.type.key);
}

/** The modules whose exports a module sees. */
export function inViewOf(app: NestApp, host: NestModule): Set<NestModule> {
  const nearest = [...host.imports.map(({ to }) => to), ...app.modules.filter(({ global }) => global !== NEVER)];
  return new Set(nearest.flatMap((module) => [...importsOf(module, passesOn)]));
}

export function isImportable(app: NestApp, module: NestModule): boolean {
  return module.type.kind === 'class' && !module.dynamic && module !== app.modules[0];
}

export function ownersOf(app: NestApp, { dependency }: Injection): Provider[] {
  return app.modules.flatMap(({ providers }) => providers.get(dependency.token.key)?.[0] ?? []);
}

export function rootMetadata(draft: Draft, app: NestApp): Metadata {
  return moduleMetadata(draft, needed(app.root && app.modules[0]));
}

export function addImport(draft: Draft, injection: Injection, module: NestModule): string {
  const metadata = hostMetadata(draft, injection);
  const name = className(draft, metadata.file, module.type.value);
  const closesCycle = importsOf(module, () => true).has(injection.consumer.host);
  addToList(draft, metadata, 'imports', closesCycle ? forwardRefTo(draft, metadata.file, name) : name);
  return `${module.name} in ${metadata.name}${closesCycle ? ' with forwardRef' : ''}`;
}

function addExport(draft: Draft, provider: Provider): string {
  const metadata = moduleMetadata(draft, provider.host, provider.sites);
  addToList(draft, metadata, 'exports', tokenName(draft, metadata.file, provider));
  return `Export ${labelOf(provider.token)} from ${metadata.name}`;
}

/** Brings the one instance that the app has into the consumer's view. */
export function* shareProvider(app: NestApp, injection: Injection): Iterable<Repair> {
  const { program } = app.evaluator;
  const { consumer, dependency } = injection;
  const { key, value } = dependency.token;
  const inView = inViewOf(app, consumer.host);
  const isExported = ({ host }: Provider): boolean => host.exports.has(key);
  const closeness = ({ host }: Provider): number =>
    value.kind === 'class' ? sharedLength(host.site.file.path, value.file.path) : 0;
  // Of several modules that list a class, its owner is the one that exports it, and then the one that lives beside it.
  const owners = ownersOf(app, injection)
    .filter(({ host }) => host.type.key !== consumer.host.type.key)
    .sort((a, b) => Number(isExported(b)) - Number(isExported(a)) || closeness(b) - closeness(a));

  for (const provider of owners.slice(0, MAX_OWNERS)) {
    const { host } = provider;
    if (inView.has(host)) {
      if (!isExported(provider)) yield* drafted(program, (draft) => addExport(draft, provider));
      continue;
    }
    const facades = app.modules.filter((module) => isImportable(app, module) && importsOf(module, passesOn).has(host));
    const module = facades.includes(host) ? host : facades[0];
    if (!module) continue;
    yield* drafted(program, (draft) =>
      isExported(provider)
        ? `Import ${addImport(draft, injection, module)}`
        : `${addExport(draft, provider)}, and import ${addImport(draft, injection, module)}`,
    );
  }
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Imports a module that the app does not load yet. A global one belongs in the root. */
export function loadExporter(app: NestApp, injection: Injection): Repair[] {
  const { program } = app.evaluator;
  const type = declaredExporterOf(program, injection.dependency.token.key);
  if (!type) return [];
  const loads = ({ modules }: NestApp): boolean => modules.some((module) => module.type.key === tokenOf(type).key);
  const declared = metadataOf(ambientEvaluator(program), type);
  // Another app's routes must not be served by this one.
  if (loads(app) || (declared?.controllers.length && nestModelOf(program).apps.some(loads))) return [];
  const isGlobal = declared?.global !== NEVER;
  return drafted(program, (draft) => {
    const metadata = isGlobal ? rootMetadata(draft, app) : hostMetadata(draft, injection);
    addToList(draft, metadata, 'imports', className(draft, metadata.file, type));
    return `Import ${type.name} in ${metadata.name}`;
  });
}

/** Whether a second instance could behave differently from the first: it keeps state, or is called by the framework. */
function mindsCopies({ node }: ClassValue): boolean {
  return node.members.some(
    (member) =>
      (member.kind === 'field' && !member.static && !member.decorators && member.key !== 'logger') ||
      (member.kind === 'method' && (member.decorators || /^(on|before)(Module|Application)/.test(String(member.key)))),
  );
}

function canBeListed(app: NestApp, injection: Injection): boolean {
  const { value } = injection.dependency.token;
  if (value.kind === 'external') return value.package === '@nestjs/common' && isClassName(value.name);
  if (value.kind !== 'class' || value.node.abstract) return false;
  const decorators = decoratorsOf(app.evaluator, value).map(({ id }) => id);
  const takesArguments = value.node.members.some(
    (member) => member.kind === 'method' && member.role === 'constructor' && member.value.parameters.length,
  );
  if (!decorators.length ? takesArguments : decorators.some((id) => /:(Controller|Module|Entity|Schema)$/.test(id))) {
    return false;
  }
  // A module lists it already, too early: that is the fault to repair.
  const isListedEarly = app.rejections.some((one) => one.kind === 'empty-entry' && one.entry.token.name === value.name);
  const owners = ownersOf(app, injection);
  if (isListedEarly || owners.some(({ definition }) => definition)) return false;
  return owners.length !== 1 || (!mindsCopies(value) && !value.node.extends);
}

export function registerProvider(app: NestApp, injection: Injection): Repair[] {
  if (!canBeListed(app, injection)) return [];
  const { consumer, dependency } = injection;
  return drafted(app.evaluator.program, (draft) => {
    const metadata = moduleMetadata(draft, consumer.host, (consumer.usedBy ?? consumer).sites);
    addToList(draft, metadata, 'providers', className(draft, metadata.file, dependency.token.value));
    return `Add ${dependency.token.name} to the providers of ${metadata.name}`;
  });
}
