import type { Expression, Identifier, Node, Parameter, Spread } from '../../../facts/syntax.js';
import type { FileView } from '../../file-view.js';
import { type Binding, bindingOf, enclosing, literalOf, originOf } from '../../shared/bindings.js';
import { contains } from '../../shared/managed-classes.js';
import { lastName } from '../../shared/surroundings.js';

/** A value that the client chooses. */
export interface Input {
  /** Such as `query`. */
  part: string;
  /** False when a pipe, a DTO's validators or a reassignment may have made it safe. */
  certain: boolean;
  /** The variables and properties that carried it. */
  carriers: { binding: Binding['node']; name: string; path: string[] }[];
}

const MAX_STEPS = 12;
const KEEPS_TEXT = /^(global:(String|decodeURI|decodeURIComponent|encodeURI|URL)|url:URL)$/;
const KEEPING_METHOD = /^(toString|trim|toLowerCase)$/;
/** A start after which the host is still to be chosen. */
const OPEN_START = /^(https?:)?\/{0,2}$/;

/** The client's input that decides how a string starts, and so which host a URL names. */
export function inputLeading(
  view: FileView,
  node: Expression | Spread | undefined,
  path: string[] = [],
  steps = 0,
): Input | undefined {
  if (!node || steps > MAX_STEPS) return undefined;
  const follow = (next: Expression | Spread | undefined, rest: string[] = path): Input | undefined =>
    inputLeading(view, next, rest, steps + 1);
  switch (node.kind) {
    case 'identifier':
      return fromName(view, node, path, follow);
    case 'member':
      return follow(node.object, node.key === 'href' ? path : [lastName(node), ...path]);
    case 'conditional':
      return follow(node.consequent) ?? follow(node.alternate);
    case 'template':
      return OPEN_START.test(node.texts[0] ?? '') ? follow(node.expressions[0]) : undefined;
    case 'binary':
      if (node.operator === '+')
        return follow(OPEN_START.test(String(literalOf(view, node.left))) ? node.right : node.left);
      return /^(\|\||\?\?)$/.test(node.operator) ? (follow(node.left) ?? follow(node.right)) : undefined;
    case 'call':
    case 'new':
      if (node.callee.kind === 'member' && KEEPING_METHOD.test(lastName(node.callee)))
        return follow(node.callee.object);
      return KEEPS_TEXT.test(originOf(view, node.callee)) ? follow(node.args[0]) : undefined;
    default:
      return undefined;
  }
}

function fromName(
  view: FileView,
  use: Identifier,
  path: string[],
  follow: (next: Expression | undefined, rest: string[]) => Input | undefined,
): Input | undefined {
  const binding = bindingOf(view, use);
  if (!binding) return undefined;
  const { node } = binding;
  const whole = [...binding.path, ...path];
  const assigned = view
    .nodes('assignment')
    .filter(({ target, end }) => end <= use.pos && isUseOf(view, target, use.name, node));
  const last = assigned.at(-1);
  const declared = (): Input | undefined =>
    node.kind === 'parameter'
      ? fromParameter(view, node, whole)
      : node.kind === 'variable'
        ? follow(node.initializer, whole)
        : undefined;
  const isReplaced = last?.operator === '=' && !enclosing(view, last, 'if');
  const input =
    (last?.operator === '=' ? follow(last.value, path) : undefined) ?? (isReplaced ? undefined : declared());
  return (
    input && {
      ...input,
      certain: input.certain && !last,
      carriers: [...input.carriers, { binding: node, name: use.name, path }],
    }
  );
}

function isUseOf(view: FileView, node: Node, name: string, binding: Binding['node']): boolean {
  return node.kind === 'identifier' && node.name === name && bindingOf(view, node)?.node === binding;
}

function fromParameter(view: FileView, parameter: Parameter, path: string[]): Input | undefined {
  for (const { expression } of parameter.decorators ?? []) {
    if (expression.kind !== 'call') continue;
    const [, name = ''] = /^@nestjs\/common:(\w+)$/.exec(originOf(view, expression.callee)) ?? [];
    if (/^Req(uest)?$/.test(name)) {
      const [part = ''] = path;
      return /^(query|params|body)$/.test(part) ? { part, certain: true, carriers: [] } : undefined;
    }
    if (!/^(Query|Param|Body)$/.test(name)) continue;
    const pipes = expression.args.filter((arg) => typeof literalOf(view, arg) !== 'string');
    if (
      pipes.some(
        (pipe) => !/:(DefaultValue|Validation)Pipe$/.test(originOf(view, pipe.kind === 'new' ? pipe.callee : pipe)),
      )
    )
      return undefined;
    const part = name === 'Param' ? 'params' : name.toLowerCase();
    return { part, certain: parameter.type?.form !== 'reference', carriers: [] };
  }
  return undefined;
}

/** Whether code before `sink` compares an input or hands it to a check. Testing that it is there does not count. */
export function isExamined(view: FileView, { carriers }: Input, sink: Node): boolean {
  return view.nodes('identifier').some((use) => {
    const carrier = use.pos < sink.end && carriers.find(({ name, binding }) => isUseOf(view, use, name, binding));
    if (!carrier) return false;
    let value: Node = use;
    for (const key of carrier.path) {
      const parent = view.parentOf(value);
      if (parent?.kind !== 'member') break;
      if (parent.key !== key) return false;
      value = parent;
    }
    return examines(view, value, sink);
  });
}

function examines(view: FileView, value: Node, sink: Node): boolean {
  for (const node of view.ancestorsOf(value)) {
    if (node === sink || node.kind === 'function' || (node.kind === 'unary' && node.operator === 'typeof'))
      return false;
    if (node.kind === 'switch') return contains(node.value, value);
    if (node.kind === 'binary' && /^([!=]==?|in)$/.test(node.operator)) {
      return ![node.left, node.right].some(
        (side) => lastName(side) === 'undefined' || (side.kind === 'literal' && !side.value),
      );
    }
    if (node.kind === 'member' && /^(host|hostname|origin)$/.test(lastName(node))) return true;
    if (node.kind !== 'call' || KEEPS_TEXT.test(originOf(view, node.callee))) continue;
    if (!KEEPING_METHOD.test(lastName(node.callee)))
      return !/^(log|debug|info|warn|error|verbose|redirect)$/.test(lastName(node.callee));
  }
  return false;
}
