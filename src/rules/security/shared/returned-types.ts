import { constructorOf, lineageOf } from '../../../evaluate/classes.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import { type ClassValue, external, type Value } from '../../../evaluate/value.js';
import { bodyOf, type SourceFile } from '../../../facts/source-file.js';
import type { Expression, Method, TypeNode, TypeReference } from '../../../facts/syntax.js';
import { walk } from '../../../facts/walk.js';
import { methodsOf } from '../../../frameworks/nest/enhancers.js';
import { lastName } from '../../shared/surroundings.js';
import { classOfTarget, targetOfType } from '../../shared/written-names.js';

const MAX_CALLS = 3;
/** Types that hold only some of their argument's properties. */
const NARROWS = /^(Omit|Pick|Partial)$/;
const CONTAINER = /^(Promise|Observable|Array|ReadonlyArray|Readonly|Nullable\w*)$|Pag(e|ina)/;
const LOADS_ROWS = /^(find(One|All)?(By)?(OrFail)?|findAndCount(By)?|findById|save|create)$/;

function valueNamed(evaluator: Evaluator, file: SourceFile, type: TypeReference): Value | undefined {
  const target = targetOfType(evaluator.program, file, type);
  return target?.kind === 'external'
    ? external(target.package, target.path.join('.'))
    : classOfTarget(evaluator, target);
}

/** The classes and package types that a type holds, through promises, lists and pages. */
function heldBy(evaluator: Evaluator, file: SourceFile, type: TypeNode): Value[] {
  if (type.form === 'array') return heldBy(evaluator, file, type.element);
  if (type.form === 'union') return type.types.flatMap((member) => heldBy(evaluator, file, member));
  if (type.form !== 'reference' || NARROWS.test(type.name.join('.'))) return [];
  const [inner] = type.args ?? [];
  if (inner) return CONTAINER.test(type.name.join('.')) ? heldBy(evaluator, file, inner) : [];
  const value = valueNamed(evaluator, file, type);
  return value ? [value] : [];
}

/** What a method is declared to return or, without an annotation, what it passes on from an injected dependency. */
export function returnedBy(evaluator: Evaluator, owner: ClassValue, { value: fn }: Method, depth = 0): Value[] {
  if (fn.returnType) return heldBy(evaluator, owner.file, fn.returnType);
  if (depth > MAX_CALLS) return [];
  const returned: Expression[] = [];
  const constants = new Map<string, Expression | undefined>();
  const mentions = new Map<string, number>();
  walk(owner.file, bodyOf(owner.file, fn), (node, ancestors) => {
    if (node.kind === 'return' && node.value) returned.push(node.value);
    if (node.kind === 'variable' && node.keyword === 'const') constants.set(lastName(node.target), node.initializer);
    const isTest = /^(if|unary|return|variable)$/.test(ancestors.at(-1)?.kind ?? '');
    if (node.kind === 'identifier' && !isTest) mentions.set(node.name, (mentions.get(node.name) ?? 0) + 1);
    return node.kind !== 'function';
  });
  return returned.flatMap((node) => {
    // A variable that is used in any other way may have had properties deleted.
    const value = node.kind === 'identifier' && !mentions.has(node.name) ? constants.get(node.name) : node;
    return value ? resultOf(evaluator, owner, value.kind === 'await' ? value.value : value, depth) : [];
  });
}

function resultOf(evaluator: Evaluator, owner: ClassValue, call: Expression, depth: number): Value[] {
  if (call.kind !== 'call' || call.callee.kind !== 'member') return [];
  const { object, key } = call.callee;
  const inClass = (type: ClassValue): Value[] => {
    const found = methodsOf(evaluator, type).find(({ method }) => method.key === key);
    return found ? returnedBy(evaluator, found.owner, found.method, depth + 1) : [];
  };
  if (object.kind === 'this') return inClass(owner);
  if (object.kind !== 'member' || object.object.kind !== 'this') return [];
  for (const { node, file } of lineageOf(evaluator, owner).classes) {
    const type = constructorOf(node)?.value.parameters.find(({ target }) => lastName(target) === object.key)?.type;
    if (type?.form !== 'reference') continue;
    const dependency = valueNamed(evaluator, file, type);
    if (dependency?.kind === 'class') return inClass(dependency);
    const selects = call.args.some(
      (arg) =>
        arg.kind === 'object' &&
        arg.properties.some((entry) => entry.kind === 'property' && /^(select|fields)$/.test(String(entry.key))),
    );
    const isRepository = dependency?.kind === 'external' && /(Repository|Model)$/.test(dependency.name);
    const [row] = type.args ?? [];
    return isRepository && row && !selects && LOADS_ROWS.test(String(key)) ? heldBy(evaluator, file, row) : [];
  }
  return [];
}
