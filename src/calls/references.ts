import type { Expression, Node, Pattern, TypeNode } from '../facts/syntax.js';
import { namesIn } from '../resolve/symbols.js';

/** An expression such as `this.users.find`, with local variables replaced by what they hold. */
export interface Reference {
  root: Root;
  path: string[];
}

export type Root =
  | { kind: 'this' | 'super' | 'unknown' }
  /** A top-level name, an import or a global. */
  | { kind: 'name'; name: string }
  | { kind: 'typed'; type: TypeNode }
  /** `new X()`, or `f(X)` where `f` may be an `inject` function. */
  | { kind: 'made'; type: string[]; by?: string[] };

const UNKNOWN: Reference = { root: { kind: 'unknown' }, path: [] };
const MAX_ALIASES = 8;

/** The names in `a.b.c`. */
export function dottedPath(node: Node | undefined): string[] | undefined {
  if (node?.kind === 'identifier') return [node.name];
  if (node?.kind !== 'member' || typeof node.key !== 'string') return undefined;
  const owner = dottedPath(node.object);
  return owner && [...owner, node.key];
}

/** The last name of a reference: the method or function that is called. */
export function nameOf({ root, path }: Reference): string | undefined {
  return path.at(-1) ?? (root.kind === 'name' ? root.name : undefined);
}

interface Local {
  within: Node | undefined;
  type?: TypeNode | undefined;
  value?: Expression | undefined;
  /** The property of `value` that a pattern takes. */
  key?: string;
}

/** The variables of one function and of those inside it. Each is visible in the node that holds its declaration. */
export class Locals {
  private readonly byName = new Map<string, Local[]>();

  declare(target: Pattern, within: Node | undefined, type?: TypeNode, value?: Expression): void {
    if (target.kind === 'identifier') {
      this.add(target.name, { within, type, value });
      return;
    }
    for (const element of target.elements) {
      if (!element) continue;
      const { key } = element;
      const isPlain = typeof key === 'string' && element.target.kind === 'identifier';
      for (const name of namesIn(element.target)) this.add(name, isPlain ? { within, value, key } : { within });
    }
  }

  referenceOf(node: Node | undefined, depth = 0): Reference {
    if (!node || depth > MAX_ALIASES) return UNKNOWN;
    switch (node.kind) {
      case 'this':
      case 'super':
        return { root: { kind: node.kind }, path: [] };
      case 'member':
        return typeof node.key === 'string' ? extend(this.referenceOf(node.object, depth), node.key) : UNKNOWN;
      case 'identifier':
        return this.named(node.name, node.pos, depth);
      case 'await':
        return this.referenceOf(node.value, depth);
      case 'new':
      case 'call': {
        const callee = dottedPath(node.callee);
        if (node.kind === 'new') return callee ? { root: { kind: 'made', type: callee }, path: [] } : UNKNOWN;
        const type = dottedPath(node.args[0]);
        const by = callee ?? this.referenceOf(node.callee, depth + 1).path;
        return type && by.length ? { root: { kind: 'made', type, by }, path: [] } : UNKNOWN;
      }
      default:
        return UNKNOWN;
    }
  }

  private named(name: string, pos: number, depth: number): Reference {
    const local = this.find(name, pos);
    if (!local) return { root: { kind: 'name', name }, path: [] };
    const held = this.referenceOf(local.value, depth + 1);
    if (local.key !== undefined) return extend(held, local.key);
    const isPrecise = held.root.kind === 'this' || (held.root.kind === 'made' && !held.root.by);
    return local.type && !isPrecise ? { root: { kind: 'typed', type: local.type }, path: [] } : held;
  }

  /** The last declaration that is in scope is the innermost, or near enough. */
  private find(name: string, pos: number): Local | undefined {
    return this.byName.get(name)?.findLast(({ within }) => !within || (within.pos <= pos && pos < within.end));
  }

  private add(name: string, local: Local): void {
    const known = this.byName.get(name);
    if (known) known.push(local);
    else this.byName.set(name, [local]);
  }
}

function extend({ root, path }: Reference, key: string): Reference {
  return { root, path: [...path, key] };
}
