import type { SourceFile } from '../../facts/source-file.js';
import type { Call, Node, Pattern } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { localsIn } from './local-scope.js';
import type { Placed } from './outline.js';

/** What a function does with one value, such as a hook's result. */
export interface Usage {
  /** Properties that are read by name. */
  reads: { name: string; node: Node; hasFallback: boolean }[];
  /** Places that throw if the value is `undefined`. */
  dereferences: Placed[];
  /** Calls that are handed the value. */
  handedTo: Call[];
  /** Whether the value is tested, handed on or used in any other way. */
  escapes: boolean;
  /** Whether the function returns it. */
  isReturned: boolean;
}

/** Follows a value from where it is made, or from the pattern that receives it, through local constants. */
export function usageOf(file: SourceFile, start: Placed, pattern?: Pattern): Usage {
  const usage: Usage = { reads: [], dereferences: [], handedTo: [], escapes: false, isReturned: false };
  const [root] = start.ancestors;
  if (!root) return usage;
  const { declared, changed } = localsIn(file, root);
  const followed = new Set<string>();

  const receive = (target: Pattern, at: Placed): void => {
    if (target.kind !== 'identifier') {
      usage.dereferences.push(at);
      for (const element of target.kind === 'object-pattern' ? target.elements : []) {
        if (typeof element.key !== 'string') usage.escapes = true;
        else usage.reads.push({ name: element.key, node: element, hasFallback: element.initializer !== undefined });
      }
    } else if (changed.has(target.name) || followed.has(target.name)) usage.escapes = true;
    else {
      followed.add(target.name);
      const rivals = (declared.get(target.name) ?? []).filter(({ pos, end }) => target.pos < pos || end < target.end);
      walk(file, root, (node, ancestors) => {
        if (node.kind !== 'identifier' || node.name !== target.name || node === target) return;
        if (rivals.some((rival) => mayShadow(file, root, rival, node))) return;
        follow({ node, ancestors: [...ancestors] });
      });
    }
  };

  const follow = (at: Placed): void => {
    const { node, ancestors } = at;
    const parent = ancestors.at(-1);
    if (parent?.kind === 'variable' && parent.initializer === node) receive(parent.target, at);
    else if (parent?.kind === 'member' && parent.object === node) {
      if (!parent.optional) usage.dereferences.push(at);
      const outer = ancestors.at(-2);
      const hasFallback = outer?.kind === 'binary' && ['??', '||'].includes(outer.operator);
      if (typeof parent.key === 'string') usage.reads.push({ name: parent.key, node: parent, hasFallback });
      if (typeof parent.key !== 'string' || parent.optional) usage.escapes = true;
    } else if (parent?.kind === 'for-of' && parent.iterable === node) usage.dereferences.push(at);
    else {
      usage.escapes = true;
      if (parent?.kind === 'call' && parent.callee !== node) usage.handedTo.push(parent);
      if (parent?.kind === 'return' && ancestors.length === 2) usage.isReturned = true;
    }
  };

  if (pattern) receive(pattern, start);
  else follow(start);
  return usage;
}

/** Whether another declaration of a name is in a function or statement that also holds this use of it. */
function mayShadow(file: SourceFile, root: Node, declaration: Node, use: Node): boolean {
  let owner: Node = declaration;
  walk(file, root, (node, ancestors) => {
    if (node === declaration && node.kind !== 'for-of' && node.kind !== 'for-in') owner = ancestors.at(-1) ?? root;
    return node.pos <= declaration.pos && declaration.end <= node.end;
  });
  return owner.pos <= use.pos && use.end <= owner.end;
}
