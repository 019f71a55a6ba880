import type { Call, Identifier, Node } from '../../facts/syntax.js';
import { ambientEvaluator } from '../../frameworks/nest/declared-modules.js';
import { handlersOf } from '../../frameworks/nest/endpoints/handlers.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { bindingOf, enclosing, originOf } from '../shared/bindings.js';
import { managedClasses } from '../shared/managed-classes.js';
import { isKeptFromProduction, lastName, words } from '../shared/surroundings.js';

const MAX_VARIABLES = 4;
const CARRIES = /^(property|object|array|spread|template|conditional|binary|await)$/;

export const noExposedStackTrace: LinkedRule = {
  id: 'security/no-exposed-stack-trace',
  severity: 'warning',
  description: "An error's stack trace is sent to the client.",
  scope: 'linked',
  *check(view, program): Iterable<Report> {
    const stacks = view.nodes('member').filter(({ key, object }) => key === 'stack' && isError(view, object));
    if (stacks.length === 0) return;
    const classes = managedClasses(view, program);
    const handlers = classes.flatMap((type) => handlersOf(ambientEvaluator(program), type));
    for (const stack of stacks) {
      if (isKeptFromProduction(view, stack)) continue;
      const ends = endsOf(view, stack, 0).filter((end) => !isKeptFromProduction(view, end));
      const returners = ends.flatMap((end) => (end.kind === 'return' ? [enclosing(view, end, 'function')] : []));
      const isSent =
        ends.some((end) => (end.kind === 'call' || end.kind === 'new') && responds(view, end)) ||
        handlers.some(({ kind, method }) => /^(http|graphql|socket)$/.test(kind) && returners.includes(method.value));
      const isReturned = classes.some(({ node }) =>
        node.members.some((member) => member.kind === 'method' && returners.includes(member.value)),
      );
      if (!isSent && !isReturned) continue;
      yield {
        at: view.site(stack),
        message: `${isSent ? 'This sends a stack trace to the client' : 'This returns a stack trace, which may reach a client'}. It shows file paths, packages and the app's inner workings.`,
        help: 'Log the stack, and answer with a message and an id to find it by.',
        severity: isSent ? undefined : 'info',
      };
    }
  },
};

function isError(view: FileView, node: Node): boolean {
  if (node.kind === 'new') return /(Error|Exception)$/.test(lastName(node.callee));
  if (/\b(e|ex|err|error|exception|cause|reason)$/.test(words(lastName(node)))) return true;
  const declared = node.kind === 'identifier' ? bindingOf(view, node)?.node : undefined;
  const type = declared && 'type' in declared ? declared.type : undefined;
  return declared?.kind === 'try' || (type?.form === 'reference' && /(Error|Exception)$/.test(type.name.join('.')));
}

/** The calls and returns that a value ends up in, through literals and local variables. */
function endsOf(view: FileView, start: Node, depth: number): Node[] {
  let child = start;
  for (const node of view.ancestorsOf(start)) {
    if (node.kind === 'conditional' && node.test === child) return [];
    if (node.kind === 'return') return [node];
    if (node.kind === 'call' || node.kind === 'new') {
      if (node.callee === child) return [];
      if (originOf(view, node.callee) !== 'global:JSON.stringify') return [node];
    } else if (node.kind === 'variable' || node.kind === 'assignment') {
      let target: Node = node.target;
      while (target.kind === 'member') target = target.object;
      if (target.kind !== 'identifier' || depth >= MAX_VARIABLES) return [];
      return usesAfter(view, target, node.end).flatMap((use) => endsOf(view, use, depth + 1));
    } else if (!CARRIES.test(node.kind)) return [];
    child = node;
  }
  return [];
}

function usesAfter(view: FileView, name: Identifier, pos: number): Identifier[] {
  const declared = bindingOf(view, name)?.node;
  return view
    .nodes('identifier')
    .filter((use) => use.pos >= pos && use.name === name.name && bindingOf(view, use)?.node === declared);
}

function responds(view: FileView, { kind, callee, args }: Call): boolean {
  if (kind === 'new') {
    // What follows the response body is a description or a cause.
    const isInOptions = args.slice(1).some((arg) => arg.kind === 'object');
    return !isInOptions && /^@nestjs\/(common|websockets):\w+Exception$/.test(originOf(view, callee));
  }
  if (callee.kind !== 'member' || !/^(json|send|end|write|reply)$/.test(lastName(callee))) return false;
  for (let receiver: Node = callee.object; ; ) {
    if (/^(res|resp|response|reply|getResponse|httpAdapter)$/.test(lastName(receiver))) return true;
    if (receiver.kind === 'call') receiver = receiver.callee;
    else if (receiver.kind === 'member') receiver = receiver.object;
    else return false;
  }
}
