import type { ImportBinding } from '../file-facts.js';
import type { Expression, ObjectLiteral, Statement } from '../syntax.js';
import { Kind, nameOf, type TS, ts } from './compiler.js';
import { constant, lowerVariable } from './declarations.js';
import { addExport, exportValue } from './exports.js';
import { addRequest, binding } from './imports.js';
import type { Lowering } from './lowering.js';
import { dottedName } from './types.js';

interface ExportAssignment {
  /** Absent for `module.exports = value`. */
  name?: string;
  value: TS.Expression;
}

/** Reads the top-level `require` declarations and `exports` assignments of a JavaScript file as imports and exports. */
export class CommonJs {
  private readonly imports = new Set<TS.VariableDeclaration>();
  private readonly exports: Map<TS.Statement, ExportAssignment>;

  constructor(
    private readonly cx: Lowering,
    statements: readonly TS.Statement[],
  ) {
    this.exports = lastingExports(statements);
    for (const statement of statements) {
      if (!ts.isVariableStatement(statement) || statement.modifiers) continue;
      const { declarations } = statement.declarationList;
      for (const node of declarations) {
        if (noteRequire(cx, node, declarations.length === 1 ? statement : node)) this.imports.add(node);
      }
    }
  }

  /** Lowers a statement that imports or exports, and says whether this was one. */
  lower(node: TS.Statement, out: Statement[]): boolean {
    const assignment = this.exports.get(node);
    if (assignment) {
      this.lowerExport(node, assignment, out);
      return true;
    }
    if (!ts.isVariableStatement(node) || node.modifiers) return false;
    for (const each of node.declarationList.declarations) {
      if (!this.imports.has(each)) out.push(lowerVariable(this.cx, each, node.declarationList));
    }
    return true;
  }

  private lowerExport(node: TS.Statement, { name, value }: ExportAssignment, out: Statement[]): void {
    if (name !== undefined) {
      exportValue(this.cx, node, value, { exported: name, holder: `exports.${name}` }, out);
      return;
    }
    exportValue(this.cx, node, value, { exported: 'default', holder: 'default' }, out).wholeModule = true;
    const holder = out.at(-1);
    if (ts.isObjectLiteralExpression(value) && holder?.kind === 'variable' && holder.initializer?.kind === 'object') {
      this.exportProperties(node, holder.initializer, out);
    }
  }

  private exportProperties(node: TS.Statement, object: ObjectLiteral, out: Statement[]): void {
    const values = new Map<string, Expression | undefined>();
    for (const property of object.properties) {
      if (property.kind === 'property' && typeof property.key === 'string') values.set(property.key, property.value);
      // A spread or a computed key may replace any earlier value.
      else for (const key of values.keys()) values.set(key, undefined);
    }
    for (const { name } of this.exports.values()) if (name !== undefined) values.delete(name);
    values.delete('default');
    for (const [key, value] of values) {
      const local = value?.kind === 'identifier' ? value.name : `exports.${key}`;
      addExport(this.cx, node, key, local);
      if (value?.kind === 'identifier') continue;
      const span = { pos: object.pos, end: object.end };
      const whole: Expression = { kind: 'identifier', ...span, name: 'default' };
      out.push(constant(this.cx, node, local, { kind: 'member', ...span, object: whole, key }));
    }
  }
}

/** The assignments that still hold once the file has loaded. */
function lastingExports(statements: readonly TS.Statement[]): Map<TS.Statement, ExportAssignment> {
  const byName = new Map<string | undefined, [TS.Statement, ExportAssignment]>();
  for (const node of statements) {
    if (!ts.isExpressionStatement(node) || !ts.isBinaryExpression(node.expression)) continue;
    const { left, operatorToken, right: value } = node.expression;
    if (operatorToken.kind !== Kind.EqualsToken) continue;
    const path = dottedName(left);
    const viaModule = path[0] === 'module';
    const [object, name, deeper] = viaModule ? path.slice(1) : path;
    if (object !== 'exports' || deeper !== undefined) continue;
    // Once `module.exports` is replaced, the `exports` variable no longer reaches it.
    if (!viaModule && (name === undefined || byName.has(undefined))) continue;
    if (name === undefined) byName.clear();
    byName.set(name, [node, name === undefined ? { value } : { name, value }]);
  }
  return new Map(byName.values());
}

function noteRequire(cx: Lowering, { name, initializer }: TS.VariableDeclaration, whole: TS.Node): boolean {
  if (!initializer) return false;
  const member = ts.isPropertyAccessExpression(initializer) ? initializer : undefined;
  const call = member?.expression ?? initializer;
  if (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || nameOf(call.expression) !== 'require') {
    return false;
  }
  const [specifier] = call.arguments;
  let bindings: ImportBinding[] | undefined;
  if (name.kind === Kind.Identifier) bindings = [binding(cx, name, member ? nameOf(member.name) : '*', nameOf(name))];
  else if (name.kind === Kind.ObjectBindingPattern && !member) bindings = plainBindings(cx, name);
  return Boolean(specifier && bindings && addRequest(cx, 'import', whole, specifier, bindings));
}

/** The bindings of a pattern that says no more than an import could. */
function plainBindings(cx: Lowering, pattern: TS.ObjectBindingPattern): ImportBinding[] | undefined {
  const bindings: ImportBinding[] = [];
  for (const element of pattern.elements) {
    const { name, propertyName } = element;
    if (name.kind !== Kind.Identifier || element.initializer || element.dotDotDotToken) return undefined;
    if (propertyName?.kind === Kind.ComputedPropertyName) return undefined;
    bindings.push(binding(cx, element, (propertyName ?? name).text, nameOf(name)));
  }
  return bindings;
}
