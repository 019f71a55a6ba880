import { type Draft, drafted, needed } from '../../../edits/draft.js';
import { withWrappers } from '../../../edits/nodes.js';
import { decoratorsOf } from '../../../evaluate/decorators.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { Site, SourceFile } from '../../../facts/source-file.js';
import type { Listing, MetadataKey, NestApp, NestModule } from '../../../frameworks/nest/model.js';
import { labelOf } from '../../../frameworks/tokens.js';
import type { Change, Repair } from '../../rule.js';
import { addToList, moduleMetadata } from './metadata.js';
import { className } from './names.js';
import { restoreLink } from './restore.js';
import { isImportable } from './supply.js';

function written(
  draft: Draft,
  { sites }: Listing,
): { file: SourceFile; node: TS.Node; list: TS.ArrayLiteralExpression } {
  const site = needed(sites[0]);
  const node = withWrappers(draft.node(site));
  return { file: site.file, node, list: needed(ts.isArrayLiteralExpression(node.parent) && node.parent) };
}

export function removeListing(draft: Draft, entry: Listing): void {
  const { file, node, list } = written(draft, entry);
  draft.editor(file).remove(list, node);
  draft.dropImportsOf(file, node);
}

/** Lists a module in place of an entry, unless the list has it already. */
function replaceWith(draft: Draft, entry: Listing, module: NestModule): void {
  const { file, node, list } = written(draft, entry);
  draft.dropImportsOf(file, node);
  const name = className(draft, file, module.type.value);
  if (list.elements.some((other) => other.getText() === name)) draft.editor(file).remove(list, node);
  else draft.editor(file).replaceNode(node, name);
}

function addBeside(draft: Draft, module: NestModule, entry: Listing, key: MetadataKey): string {
  const metadata = moduleMetadata(draft, module, entry.sites);
  addToList(draft, metadata, key, className(draft, metadata.file, entry.token.value));
  return `${entry.token.name} to the ${key} of ${module.name}`;
}

function exporterOf(app: NestApp, module: NestModule, { token }: Listing): NestModule | undefined {
  const exports = (other: NestModule): boolean => other !== module && other.exports.has(token.key);
  return (
    module.imports.map(({ to }) => to).find(exports) ??
    app.modules.find((other) => exports(other) && other.providers.has(token.key) && isImportable(app, other))
  );
}

export function* repairExport(
  app: NestApp,
  module: NestModule,
  entry: Listing,
  past?: { change: Change; sites: readonly Site[] },
): Iterable<Repair> {
  const { program } = app.evaluator;
  const { value } = entry.token;
  const label = labelOf(entry.token);
  const ids = value.kind === 'class' ? decoratorsOf(app.evaluator, value).map(({ id }) => id) : [];
  const isModule = ids.includes('@nestjs/common:Module') || (value.kind === 'external' && label.endsWith('Module'));
  const owner = isModule ? undefined : exporterOf(app, module, entry);
  const isImported = module.imports.some(({ to }) => to === owner);
  const exportOwner = (exporter: NestModule): Repair[] =>
    drafted(program, (draft) => {
      replaceWith(draft, entry, exporter);
      return `Export ${exporter.name} in place of ${label}`;
    });

  if (owner && isImported) yield* exportOwner(owner);
  if (past) yield* restoreLink({ kind: isModule ? 'import' : 'provider', sites: past.sites, module }, past.change);
  if (owner && !isImported) yield* exportOwner(owner);
  const isProvided = app.modules.some(({ providers }) => providers.has(entry.token.key));
  if ((isModule && value.kind === 'class') || (ids.includes('@nestjs/common:Injectable') && !isProvided)) {
    yield* drafted(program, (draft) => `Add ${addBeside(draft, module, entry, isModule ? 'imports' : 'providers')}`);
  }
  // An export that something is waiting for is not the mistake.
  if (app.injections.some(({ status, dependency }) => status === 'missing' && dependency.token.key === entry.token.key))
    return;
  yield* drafted(program, (draft) => {
    removeListing(draft, entry);
    return `Remove ${label} from the exports of ${module.name}`;
  });
}

export function* repairImport(app: NestApp, module: NestModule, entry: Listing, decorator: string): Iterable<Repair> {
  const { program } = app.evaluator;
  const { key, name } = entry.token;
  const owner = exporterOf(app, module, entry);
  if (owner) {
    yield* drafted(program, (draft) => {
      replaceWith(draft, entry, owner);
      return `Import ${owner.name} in place of ${name}`;
    });
  }
  const isBuilt = app.modules.some(({ consumers }) =>
    consumers.some(({ token, role }) => token.key === key && (role === 'provider' || role === 'controller')),
  );
  yield* drafted(program, (draft) => {
    if (isBuilt) {
      removeListing(draft, entry);
      return `Remove ${name} from the imports of ${module.name}`;
    }
    const { file, node, list } = written(draft, entry);
    draft.editor(file).remove(list, node);
    return `Move ${addBeside(draft, module, entry, decorator === 'Controller' ? 'controllers' : 'providers')}`;
  });
}
