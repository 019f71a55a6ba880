import type {
  Declaration,
  EnumDeclaration,
  EnumMember,
  Expression,
  Interface,
  NamedDeclaration,
  Statement,
  Variable,
} from '../syntax.js';
import { lowerClass } from './classes.js';
import { hasModifier, Kind, nameOf, type TS, ts } from './compiler.js';
import { lowerExpression, lowerKey } from './expressions.js';
import { lowerFunction } from './functions.js';
import type { Lowering } from './lowering.js';
import { lowerAlias, lowerNamespace } from './namespaces.js';
import { lowerPattern, namesIn } from './patterns.js';
import { lowerHeritage, lowerType, skipType, skipTypes } from './types.js';

type KnownDeclaration =
  | TS.VariableStatement
  | TS.FunctionDeclaration
  | TS.ClassDeclaration
  | TS.InterfaceDeclaration
  | TS.TypeAliasDeclaration
  | TS.EnumDeclaration
  | TS.ModuleDeclaration
  | TS.ImportEqualsDeclaration;

/** Appends what a statement declares to `out`. Any other statement adds nothing. */
export function lowerDeclaration(cx: Lowering, statement: TS.Statement, out: Statement[]): void {
  const node = statement as KnownDeclaration;
  const { ambient } = cx;
  cx.ambient ||= hasModifier(node, Kind.DeclareKeyword);
  if (node.kind === Kind.VariableStatement) {
    for (const variable of lowerVariables(cx, node.declarationList)) out.push(variable);
  } else {
    const declaration = lowerByKind(cx, node, out.at(-1));
    if (declaration) out.push(declaration);
  }
  cx.ambient = ambient;
}

function lowerByKind(cx: Lowering, node: KnownDeclaration, previous: Statement | undefined): Declaration | undefined {
  switch (node.kind) {
    case Kind.ClassDeclaration:
      return lowerNamed(cx, node);
    case Kind.FunctionDeclaration: {
      const declaration = lowerNamed(cx, node);
      // Ambient overloads have no implementation, so the first signature stands for them all.
      const repeats = previous?.kind === 'declaration' && previous.name === declaration.name;
      return node.body || (cx.ambient && !repeats) ? declaration : undefined;
    }
    case Kind.InterfaceDeclaration:
      return lowerInterface(cx, node);
    case Kind.TypeAliasDeclaration: {
      skipTypes(cx, node.typeParameters);
      const type = lowerType(cx, node.type);
      return { kind: 'type-alias', pos: cx.start(node), end: node.end, name: nameOf(node.name), type };
    }
    case Kind.EnumDeclaration:
      return lowerEnum(cx, node);
    case Kind.ModuleDeclaration:
      return lowerNamespace(cx, node);
    case Kind.ImportEqualsDeclaration:
      return lowerAlias(cx, node);
    default:
      return undefined;
  }
}

export function lowerVariables(cx: Lowering, list: TS.VariableDeclarationList): Variable[] {
  return list.declarations.map((node) => lowerVariable(cx, node, list));
}

export function lowerVariable(cx: Lowering, node: TS.VariableDeclaration, list: TS.VariableDeclarationList): Variable {
  const scoping = list.flags & ts.NodeFlags.BlockScoped;
  const keyword = scoping === 0 ? 'var' : scoping === ts.NodeFlags.Let ? 'let' : 'const';
  const target = lowerPattern(cx, node.name, keyword === 'var');
  const variable: Variable = { kind: 'variable', pos: target.pos, end: node.end, keyword, target };
  if (node.type) variable.type = lowerType(cx, node.type);
  if (node.initializer) {
    const isNamedClass = cx.scopes.atTopLevel && target.kind === 'identifier' && ts.isClassExpression(node.initializer);
    variable.initializer = isNamedClass
      ? lowerClass(cx, node.initializer, target.name)
      : lowerExpression(cx, node.initializer);
  }
  if (cx.ambient) variable.ambient = true;
  return variable;
}

/** A `const` that stands for syntax which names a value in some other way. */
export function constant(cx: Lowering, node: TS.Node, name: string, initializer: Expression): Variable {
  const pos = cx.start(node);
  cx.scopes.declare(name);
  const target = { kind: 'identifier', pos, end: pos, name } as const;
  return { kind: 'variable', pos, end: node.end, keyword: 'const', target, initializer };
}

function lowerNamed(cx: Lowering, node: TS.FunctionDeclaration | TS.ClassDeclaration): NamedDeclaration {
  const name = node.name ? nameOf(node.name) : 'default';
  cx.scopes.declare(name);
  const value =
    node.kind === Kind.ClassDeclaration
      ? lowerClass(cx, node, cx.scopes.atTopLevel ? name : undefined)
      : lowerFunction(cx, node);
  const declaration: NamedDeclaration = { kind: 'declaration', pos: value.pos, end: node.end, name, value };
  if (cx.ambient) declaration.ambient = true;
  return declaration;
}

function lowerInterface(cx: Lowering, node: TS.InterfaceDeclaration): Interface {
  const lowered: Interface = { kind: 'interface', pos: cx.start(node), end: node.end, name: nameOf(node.name) };
  skipTypes(cx, node.typeParameters);
  const bases = node.heritageClauses?.[0]?.types;
  if (bases) lowered.extends = bases.map((base) => lowerHeritage(cx, base));
  for (const member of node.members) {
    skipType(cx, member);
    if (!ts.isMethodSignature(member) || member.name.kind === Kind.ComputedPropertyName) continue;
    const name = member.name.text;
    lowered.methods ??= [];
    lowered.methods.push(member.type ? { name, returnType: lowerType(cx, member.type) } : { name });
  }
  return lowered;
}

function lowerEnum(cx: Lowering, node: TS.EnumDeclaration): EnumDeclaration {
  const name = nameOf(node.name);
  cx.scopes.declare(name);
  cx.scopes.open();
  const members = node.members.map((each) => {
    const key = lowerKey(cx, each.name);
    const memberName = typeof key === 'string' ? key : '';
    const member: EnumMember = { kind: 'enum-member', pos: cx.start(each), end: each.end, name: memberName };
    if (each.initializer) member.initializer = lowerExpression(cx, each.initializer);
    return member;
  });
  const memberNames = members.map((member) => member.name);
  cx.scopes.closeBlockOf(name, memberNames);
  const lowered: EnumDeclaration = { kind: 'enum', pos: cx.start(node), end: node.end, name, members };
  if (hasModifier(node, Kind.ConstKeyword)) lowered.const = true;
  if (cx.ambient) lowered.ambient = true;
  return lowered;
}

export function declaredNames(statement: Statement): string[] {
  if (statement.kind === 'variable') return namesIn(statement.target);
  return 'name' in statement ? [statement.name] : [];
}
