import { type Draft, drafted, needed } from '../../../edits/draft.js';
import { propertyOf, unwrapped } from '../../../edits/nodes.js';
import { NEVER } from '../../../evaluate/condition.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { Injection, ModuleImport, NestApp } from '../../../frameworks/nest/model.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import type { Repair } from '../../rule.js';
import { addToList, hostMetadata, moduleMetadata, writtenEntries } from './metadata.js';
import { className, originIn } from './names.js';
import { shortName } from './restore.js';
import { addImport, inViewOf, isImportable, ownersOf, rootMetadata } from './supply.js';

/** The imports, such as `JwtModule.register(…)`, that make a module which exports the token. */
function configuringImports(app: NestApp, injection: Injection): ModuleImport[] {
  return ownersOf(app, injection).flatMap(({ host, token }) =>
    host.dynamic && host.loadedBy && host.exports.has(token.key) ? [host.loadedBy] : [],
  );
}

function callOf(draft: Draft, { sites }: ModuleImport): TS.CallExpression {
  const node = unwrapped(draft.node(needed(sites[0])));
  return needed(ts.isCallExpression(node) && node);
}

function copyImport(draft: Draft, app: NestApp, injection: Injection, edge: ModuleImport): string {
  const call = callOf(draft, edge);
  const metadata = edge.to.global === NEVER ? hostMetadata(draft, injection) : rootMetadata(draft, app);
  const code = draft.copy(originIn(draft, needed(edge.sites[0]).file), call, metadata.file);
  const bare = writtenEntries(metadata, 'imports').find((entry) => entry.getText() === edge.to.name);
  if (bare) draft.editor(metadata.file).replaceNode(bare, code);
  else addToList(draft, metadata, 'imports', code);
  return `Import ${shortName(call)} in ${metadata.name}, as ${edge.from.name} does`;
}

/** Supplies a token that only a configured module has. An instance is shared where it can be, rather than made twice. */
export function* shareConfigured(app: NestApp, injection: Injection): Iterable<Repair> {
  const { program } = app.evaluator;
  const copy = (edge: ModuleImport, methods: RegExp): Repair[] =>
    drafted(program, (draft) => {
      needed(methods.test(callOf(draft, edge).expression.getText()));
      return copyImport(draft, app, injection, edge);
    });
  const [edge] = configuringImports(app, injection);
  if (!edge) {
    const others = nestModelOf(program).apps.flatMap((other) => configuringImports(other, injection));
    for (const other of others.slice(0, 1)) yield* copy(other, /\./);
    return;
  }
  const { from, to } = edge;
  yield* copy(edge, /\.forFeature\w*$/);
  if (isImportable(app, from) && from !== injection.consumer.host) {
    yield* drafted(program, (draft) => {
      const metadata = moduleMetadata(draft, from);
      addToList(draft, metadata, 'exports', className(draft, metadata.file, to.type.value));
      const title = `Export ${to.name} from ${from.name}`;
      const isInView = inViewOf(app, injection.consumer.host).has(from);
      return isInView ? title : `${title}, and import ${addImport(draft, injection, from)}`;
    });
  }
  if (from === app.modules[0]) yield* drafted(program, (draft) => makeGlobal(draft, edge));
  yield* copy(edge, /\.register\w*$/);
}

function makeGlobal(draft: Draft, edge: ModuleImport): string {
  const key = needed({ CacheModule: 'isGlobal', JwtModule: 'global' }[edge.to.name]);
  const call = callOf(draft, edge);
  const editor = draft.editor(needed(edge.sites[0]).file);
  const [options] = call.arguments;
  if (!options) editor.insert(call.end - 1, `{${editor.style.padding}${key}: true${editor.style.padding}}`);
  else
    editor.add(
      needed(ts.isObjectLiteralExpression(options) && !propertyOf(options, key) && options),
      `${key}: true`,
      0,
    );
  return `Make ${shortName(call)} global`;
}

/** Deals with a bare import of a module whose providers need what its static method supplies. */
export function* configureBareImport(app: NestApp, injection: Injection): Iterable<Repair> {
  const { host } = injection.consumer;
  const bare = host.dynamic ? undefined : host.loadedBy;
  const owner = ownersOf(app, injection).find((provider) => provider.host.type.key === host.type.key)?.host.loadedBy;
  const [site] = bare?.sites ?? [];
  if (!bare || !site || !owner) return;
  yield* drafted(app.evaluator.program, (draft) => {
    const call = callOf(draft, owner);
    const code = draft.copy(originIn(draft, needed(owner.sites[0]).file), call, site.file);
    draft.editor(site.file).replaceNode(draft.node(site), code);
    return `Import ${shortName(call)} in ${bare.from.name}, as ${owner.from.name} does`;
  });
}
