import type { Expression, Namespace, Statement, Variable } from '../syntax.js';
import { hasModifier, Kind, nameOf, type TS, ts } from './compiler.js';
import { constant, declaredNames } from './declarations.js';
import { LINK_COST } from './expressions.js';
import type { Lowering } from './lowering.js';
import { lowerStatement } from './statements.js';
import { dottedName } from './types.js';

export function lowerNamespace(cx: Lowering, node: TS.ModuleDeclaration): Namespace | undefined {
  if (node.name.kind !== Kind.Identifier || node.flags & ts.NodeFlags.GlobalAugmentation) return undefined;
  const name = nameOf(node.name);
  const namespace: Namespace = { kind: 'namespace', pos: cx.start(node), end: node.end, name, body: [], exported: [] };
  if (cx.ambient) namespace.ambient = true;
  // `namespace A.B {}` is `A` holding an exported `B`.
  const inner = node.body && ts.isModuleDeclaration(node.body) ? [node.body] : [];
  const statements = node.body && ts.isModuleBlock(node.body) ? node.body.statements : inner;
  const exportsAll = statements === inner || exportsImplicitly(cx, statements);

  const exportedValues: string[] = [];
  cx.scopes.open(true);
  registerAliases(cx, statements);
  for (const statement of statements) {
    const first = namespace.body.length;
    lowerStatement(cx, statement, namespace.body);
    if (!exportsAll && !isExported(statement)) continue;
    const declared = namespace.body.slice(first);
    for (const each of declared.flatMap(declaredNames)) namespace.exported.push(each);
    for (const each of declared.filter(hasValue).flatMap(declaredNames)) exportedValues.push(each);
  }
  cx.scopes.closeBlockOf(name, exportedValues);
  if (namespace.body.some(hasValue)) cx.scopes.declare(name);
  return namespace;
}

function hasValue(statement: Statement): boolean {
  if (statement.kind === 'namespace') return statement.body.some(hasValue);
  return statement.kind !== 'interface' && statement.kind !== 'type-alias';
}

export function isExported(statement: TS.Statement): boolean {
  return ts.canHaveModifiers(statement) && hasModifier(statement, Kind.ExportKeyword);
}

/** Ambient code exports everything that it declares, unless it has an export list or an export assignment. */
export function exportsImplicitly(cx: Lowering, statements: readonly TS.Statement[]): boolean {
  return (
    cx.ambient && !statements.some(({ kind }) => kind === Kind.ExportDeclaration || kind === Kind.ExportAssignment)
  );
}

/** Runs before a list is lowered, as a function may use an alias that is written below it. */
export function registerAliases(cx: Lowering, statements: readonly TS.Statement[]): void {
  for (const node of statements) {
    if (!ts.isImportEqualsDeclaration(node)) continue;
    const [target] = dottedName(node.moduleReference);
    if (target !== undefined) cx.scopes.alias(nameOf(node.name), target);
  }
}

/** `import A = B.C` becomes `const A = B.C`. */
export function lowerAlias(cx: Lowering, node: TS.ImportEqualsDeclaration): Variable | undefined {
  if (node.moduleReference.kind === Kind.ExternalModuleReference) return undefined;
  const name = nameOf(node.name);
  if (isExported(node)) cx.read(name);
  return constant(cx, node, name, lowerEntityName(cx, node.moduleReference));
}

function lowerEntityName(cx: Lowering, node: TS.EntityName): Expression {
  const span = { pos: cx.start(node), end: node.end };
  if (node.kind === Kind.Identifier) return { kind: 'identifier', ...span, name: nameOf(node) };
  if (!cx.descend(node, LINK_COST)) return { kind: 'other', ...span, syntax: 'too-deep', children: [] };
  const object = lowerEntityName(cx, node.left);
  cx.ascend(LINK_COST);
  return { kind: 'member', ...span, object, key: nameOf(node.right) };
}
