import type { Evaluator } from '../../evaluate/evaluator.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Expression, Node, TypeNode } from '../../facts/syntax.js';
import type { Program } from '../../resolve/program.js';
import type { Target } from '../../resolve/symbols.js';

const MAX_ALIAS_DEPTH = 10;

export function pathOf(node: Node): string[] | undefined {
  if (node.kind === 'identifier') return [node.name];
  return node.kind === 'member' && typeof node.key === 'string' ? pathOf(node.object)?.concat(node.key) : undefined;
}

function follow(program: Program, file: SourceFile, path: readonly string[] | undefined): Target | undefined {
  const found = path && program.symbols.lookUpPath(file, path);
  return found?.rest.length ? undefined : found?.target;
}

/** What `a` or `a.b` stands for among a file's top-level names. */
export function targetOfName(program: Program, file: SourceFile, node: Node): Target | undefined {
  return follow(program, file, pathOf(node));
}

/** `package:name`, for what a package exports. */
export function packageIdOf(target: Target | undefined): string | undefined {
  return target?.kind === 'external' ? `${target.package}:${target.path.join('.')}` : undefined;
}

/** A type without the `null` and `undefined` of its union. */
export function withoutNullish(type: TypeNode | undefined): TypeNode | undefined {
  if (type?.form !== 'union') return type;
  const rest = type.types.filter((one) => one.form !== 'keyword' || (one.name !== 'null' && one.name !== 'undefined'));
  return rest.length === 1 ? rest[0] : type;
}

export function allowsUndefined(type: TypeNode | undefined): boolean {
  return type?.form === 'union' && type.types.some((one) => one.form === 'keyword' && one.name === 'undefined');
}

/** What a written type names, through aliases. */
export function targetOfType(
  program: Program,
  file: SourceFile,
  written: TypeNode | undefined,
  depth = 0,
): Target | undefined {
  const type = withoutNullish(written);
  const target = type?.form === 'reference' && !type.from ? follow(program, file, type.name) : undefined;
  const alias = target?.kind === 'declared' ? target.declarations.find((one) => one.kind === 'type-alias') : undefined;
  if (target?.kind !== 'declared' || !alias || depth > MAX_ALIAS_DEPTH) return target;
  return targetOfType(program, target.file, alias.type, depth + 1) ?? target;
}

export function classOfTarget(evaluator: Evaluator, target: Target | undefined): ClassValue | undefined {
  if (target?.kind !== 'declared') return undefined;
  if (!target.declarations.some((one) => one.kind === 'declaration' && one.value.kind === 'class')) return undefined;
  const value = evaluator.topLevelOf(target.file).binding(target.name)?.value;
  return value?.kind === 'class' ? value : undefined;
}

/** `x`, for `this.x`. */
export function ownPropertyName(node: Expression): string | undefined {
  return node.kind === 'member' && node.object.kind === 'this' && typeof node.key === 'string' ? node.key : undefined;
}

/** Equal for nodes that are written alike, and for few others. Unlike `writtenAs`, it does not read the file. */
export function shapeOf(node: Node): string {
  return JSON.stringify(node, (key, value) => (isPlace(key, value) ? undefined : value));
}

/** An offset, or the index of a function body that is stored apart. */
function isPlace(key: string, value: unknown): boolean {
  return typeof value === 'number' && key !== 'value';
}

/** The source of a node without its layout. */
export function writtenAs(program: Program, file: SourceFile, { pos, end }: Node): string {
  const content = program.snapshot.read(file.path);
  const text = 'text' in content ? content.text.slice(pos, end) : String(pos);
  return text.replace(/("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`)|\s+/g, '$1');
}
