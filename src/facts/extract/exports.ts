import type { LocalExport } from '../file-facts.js';
import type { Statement } from '../syntax.js';
import { hasModifier, Kind, nameOf, type TS, ts } from './compiler.js';
import { constant, declaredNames } from './declarations.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';

export function addExport(cx: Lowering, node: TS.Node, exported: string, local: string): LocalExport {
  const entry: LocalExport = { pos: cx.start(node), end: node.end, exported, local };
  cx.exports.push(entry);
  return entry;
}

/** `export { a, b as c }` */
export function noteExportList(cx: Lowering, node: TS.ExportDeclaration): void {
  if (node.moduleSpecifier || node.exportClause?.kind !== Kind.NamedExports) return;
  for (const specifier of node.exportClause.elements) {
    const entry = addExport(cx, specifier, specifier.name.text, (specifier.propertyName ?? specifier.name).text);
    if (node.isTypeOnly || specifier.isTypeOnly) entry.typeOnly = true;
  }
}

/** Exports the names of a statement that has become `declared`. */
export function noteExportedDeclaration(cx: Lowering, node: TS.Statement, declared: Statement[]): void {
  const isDefault = ts.canHaveModifiers(node) && hasModifier(node, Kind.DefaultKeyword);
  const names = ts.isImportEqualsDeclaration(node) ? [nameOf(node.name)] : declared.flatMap(declaredNames);
  for (const name of names) addExport(cx, node, isDefault ? 'default' : name, name);
}

/** A bare name is exported as it is, without being read. Any other value becomes a `const` named `holder`. */
export function exportValue(
  cx: Lowering,
  node: TS.Statement,
  value: TS.Expression,
  names: { exported: string; holder: string },
  out: Statement[],
): LocalExport {
  if (ts.isIdentifier(value) && nameOf(value) !== 'undefined')
    return addExport(cx, node, names.exported, nameOf(value));
  out.push(constant(cx, node, names.holder, lowerExpression(cx, value)));
  return addExport(cx, node, names.exported, names.holder);
}
