import type { ImportBinding, ModuleRequest } from '../file-facts.js';
import { Kind, nameOf, type TS, ts } from './compiler.js';
import type { Lowering } from './lowering.js';

/** Records a statement's request, if it is an import or a re-export. */
export function noteImport(cx: Lowering, node: TS.Statement): void {
  if (ts.isImportDeclaration(node)) noteImportDeclaration(cx, node);
  else if (ts.isExportDeclaration(node) && node.moduleSpecifier) noteReexport(cx, node, node.moduleSpecifier);
  else if (ts.isImportEqualsDeclaration(node) && node.moduleReference.kind === Kind.ExternalModuleReference) {
    const bindings = [binding(cx, node.name, '*', nameOf(node.name))];
    addRequest(cx, 'import', node, node.moduleReference.expression, bindings, node.isTypeOnly);
  }
}

function noteImportDeclaration(cx: Lowering, node: TS.ImportDeclaration): void {
  const clause = node.importClause;
  const named = clause?.namedBindings;
  const bindings = clause?.name ? [binding(cx, clause.name, 'default', nameOf(clause.name))] : [];
  if (named?.kind === Kind.NamespaceImport) bindings.push(binding(cx, named, '*', nameOf(named.name)));
  else for (const specifier of named?.elements ?? []) bindings.push(specifierBinding(cx, specifier));
  const typeOnly = clause?.phaseModifier === Kind.TypeKeyword;
  const request = addRequest(cx, 'import', node, node.moduleSpecifier, bindings, typeOnly);
  if (request && clause && bindings.length === 0) request.emptyClause = true;
}

function noteReexport(cx: Lowering, node: TS.ExportDeclaration, specifier: TS.Expression): void {
  const clause = node.exportClause;
  const bindings =
    clause?.kind === Kind.NamespaceExport
      ? [binding(cx, clause, '*', clause.name.text)]
      : (clause?.elements.map((each) => specifierBinding(cx, each)) ?? []);
  addRequest(cx, clause ? 'reexport' : 'star', node, specifier, bindings, node.isTypeOnly);
}

function specifierBinding(cx: Lowering, node: TS.ImportSpecifier | TS.ExportSpecifier): ImportBinding {
  const local = node.name.text;
  const result = binding(cx, node, node.propertyName?.text ?? local, local);
  if (node.isTypeOnly) result.typeOnly = true;
  return result;
}

export function binding(cx: Lowering, node: TS.Node, imported: string, local: string): ImportBinding {
  return { pos: cx.start(node), end: node.end, imported, local };
}

export function addRequest(
  cx: Lowering,
  kind: ModuleRequest['kind'],
  node: TS.Node,
  specifier: TS.Expression,
  bindings: ImportBinding[],
  typeOnly = false,
): ModuleRequest | undefined {
  if (!ts.isStringLiteralLike(specifier)) return undefined;
  const request: ModuleRequest = { kind, pos: cx.start(node), end: node.end, specifier: specifier.text, bindings };
  if (typeOnly) request.typeOnly = true;
  for (const each of bindings) {
    if (typeOnly) each.typeOnly = true;
    if (kind !== 'import') continue;
    cx.scopes.declare(each.local);
    cx.scopes.watch(each.local);
  }
  cx.requests.push(request);
  return request;
}
