import { type BlobFacts, bodyOf, noteBodyRead } from '../facts/source-file.js';
import type { Call, Exit, Expression, FunctionNode, Node, Span } from '../facts/syntax.js';
import { walk } from '../facts/walk.js';
import { conditionOf, fateOf, isCaught, isSwallowed, type Use } from './context.js';
import { dottedPath, Locals, type Reference } from './references.js';

/** What the call graph needs of one function. It holds no syntax, so the function's body can be let go. */
export interface Summary {
  calls: CallSite[];
  /** Exceptions that it throws, or makes for its caller to throw, and statuses that it sends. */
  failures: Failure[];
  /** What it assigns to properties of `this`: a parameter's position, or anything else. */
  assigned: Map<string, number | Reference>;
  /** For each argument of `super(...)`, the position of the parameter that it passes on. */
  forwarded: (number | undefined)[];
  /** Whether it catches whatever its `await`s and `throw`s can raise. */
  catchesAll: boolean;
  declaresClass: boolean;
  /** The classes of which it returns a new instance, as written. */
  returnsNew: string[][];
}

export interface Step {
  span: Span;
  /** What decides whether it runs: the test around it, or that of the last early return before it. */
  condition: Span | undefined;
  swallowed: boolean;
}

export interface CallSite extends Step {
  callee: Reference;
  use: Use;
  inCallback: boolean;
}

export interface Failure extends Step {
  /** The class that is built, or the function that is called. */
  maker: Reference;
  /** Whether 401 or 403 is among the arguments, or it follows a comparison with a secret. */
  refuses: boolean;
}

const REFUSING_STATUS = new Set<unknown>([401, 403, 'UNAUTHORIZED', 'FORBIDDEN', 'UNAUTHENTICATED']);
const SECRET = /(secret|signature|api_?key)$/i;
const INDIRECT_CALL = new Set<unknown>(['call', 'apply', 'bind']);
const SENDS_STATUS = new Set<unknown>(['status', 'sendStatus', 'code']);

/** Both sides of a review share the outline of an unchanged file, and so its summaries. */
const summaries = new WeakMap<FunctionNode, Summary>();

export function summaryOf(file: BlobFacts, fn: FunctionNode): Summary {
  noteBodyRead(file, fn);
  let summary = summaries.get(fn);
  if (!summary) {
    summary = new Summariser(file, fn).summary;
    summaries.set(fn, summary);
  }
  return summary;
}

function spanOf({ pos, end }: Span): Span {
  return { pos, end };
}

class Summariser {
  readonly summary: Summary = {
    calls: [],
    failures: [],
    assigned: new Map(),
    forwarded: [],
    catchesAll: false,
    declaresClass: false,
    returnsNew: [],
  };
  private readonly locals = new Locals();
  private readonly end: number;
  private earlyReturn: Node | undefined;
  private caught = 0;
  private uncaught = 0;

  constructor(
    private readonly file: BlobFacts,
    private readonly fn: FunctionNode,
  ) {
    const body = bodyOf(file, fn);
    this.end = body.at(-1)?.end ?? 0;
    this.declareParameters(fn);
    for (const statement of body) {
      if (statement.kind === 'declaration') this.declareFunction(statement.name, undefined);
    }
    const defaults = fn.parameters.flatMap(({ target, initializer }) =>
      initializer ? [target, initializer] : [target],
    );
    walk(file, [...defaults, ...body], (node, ancestors) => this.visit(node, ancestors));
    this.summary.catchesAll = this.caught > 0 && this.uncaught === 0;
  }

  private visit(node: Node, ancestors: readonly Node[]): boolean {
    switch (node.kind) {
      case 'class':
        this.summary.declaresClass = true;
        return false;
      case 'call':
        this.call(node, ancestors);
        break;
      case 'new':
        this.construction(node, ancestors);
        break;
      case 'variable':
        this.locals.declare(node.target, ancestors.at(-1), node.type, node.initializer);
        break;
      case 'function':
        this.declareParameters(node);
        break;
      case 'declaration':
        this.declareFunction(node.name, ancestors.at(-1));
        break;
      case 'for-of':
      case 'for-in':
        if (node.target) this.locals.declare(node.target, node);
        break;
      case 'try':
        if (node.caught) this.locals.declare(node.caught, node);
        if (node.handler && !isInCallback(ancestors)) this.caught++;
        break;
      case 'assignment':
        this.assignment(node.target, node.value);
        break;
      case 'await':
      case 'return':
      case 'throw':
        this.exit(node, ancestors);
        break;
    }
    return true;
  }

  private declareParameters(fn: FunctionNode): void {
    for (const { target, type } of fn.parameters) {
      const isGeneric = type?.form === 'reference' && fn.typeParameters?.includes(type.name[0] ?? '');
      this.locals.declare(target, fn, isGeneric ? undefined : type);
    }
  }

  private declareFunction(name: string, within: Node | undefined): void {
    this.locals.declare({ kind: 'identifier', name, pos: 0, end: 0 }, within);
  }

  private step(node: Node, ancestors: readonly Node[]): Step {
    const condition = conditionOf(node, ancestors) ?? this.earlyReturn;
    return {
      span: spanOf(node),
      condition: condition && spanOf(condition),
      swallowed: isSwallowed(node, ancestors, this.end),
    };
  }

  private referenceOf(node: Node, ancestors: readonly Node[]): Reference {
    const reference = this.locals.referenceOf(node);
    // A `function` has a `this` of its own.
    const isRebound =
      reference.root.kind === 'this' && ancestors.some((outer) => outer.kind === 'function' && !outer.arrow);
    return isRebound && !dottedPath(node) ? { root: { kind: 'unknown' }, path: reference.path } : reference;
  }

  private call(node: Call, ancestors: readonly Node[]): void {
    const { calls, failures } = this.summary;
    if (node.callee.kind === 'super') {
      this.summary.forwarded = node.args.map((arg) => this.positionOf(arg));
      return;
    }
    const callee = this.referenceOf(node.callee, ancestors);
    const step = this.step(node, ancestors);
    const inCallback = isInCallback(ancestors);
    const last = callee.path.at(-1);
    const use = fateOf(node, ancestors);
    calls.push({ ...step, callee, use, inCallback });
    if (INDIRECT_CALL.has(last)) {
      const target = { root: callee.root, path: callee.path.slice(0, -1) };
      calls.push({ ...step, callee: target, use: last === 'bind' ? 'passed' : use, inCallback });
    }
    const isThrown = ancestors.at(-1)?.kind === 'throw';
    if (isThrown || (SENDS_STATUS.has(last) && this.refuses(node))) {
      failures.push({ ...step, maker: callee, refuses: this.refuses(node) });
    }
    for (const arg of node.args) {
      if (arg.kind !== 'identifier' && arg.kind !== 'member') continue;
      const passed = this.referenceOf(arg, ancestors);
      const mayBeFunction = passed.root.kind === 'name' ? passed.path.length <= 1 : passed.root.kind === 'this';
      if (mayBeFunction) calls.push({ ...step, span: spanOf(arg), callee: passed, use: 'passed', inCallback });
    }
  }

  /** An exception counts where it is made, whether it is then thrown, returned or used to reject. */
  private construction(node: Call, ancestors: readonly Node[]): void {
    const name = dottedPath(node.callee)?.at(-1);
    if (!name || (ancestors.at(-1)?.kind !== 'throw' && !/(Exception|Error)$/.test(name))) return;
    const maker = this.locals.referenceOf(node.callee);
    const refuses = this.refuses(node) || comparesSecret(conditionOf(node, ancestors));
    this.summary.failures.push({ ...this.step(node, ancestors), maker, refuses });
  }

  private refuses({ args }: Call): boolean {
    let found = false;
    walk(this.file, args, (node) => {
      found ||= REFUSING_STATUS.has(node.kind === 'literal' ? node.value : node.kind === 'member' && node.key);
      return node.kind !== 'function';
    });
    return found;
  }

  private assignment(target: Expression, value: Expression): void {
    if (target.kind !== 'member' || target.object.kind !== 'this' || typeof target.key !== 'string') return;
    this.summary.assigned.set(target.key, this.positionOf(value) ?? this.locals.referenceOf(value));
  }

  private positionOf(node: Node): number | undefined {
    const index = this.fn.parameters.findIndex(
      ({ target }) => node.kind === 'identifier' && target.kind === 'identifier' && target.name === node.name,
    );
    return index < 0 ? undefined : index;
  }

  private exit(node: Exit | Extract<Node, { kind: 'await' }>, ancestors: readonly Node[]): void {
    if (isInCallback(ancestors)) return;
    if (node.kind !== 'return') this.uncaught += Number(!isCaught(node, ancestors));
    else {
      const { root, path } = this.locals.referenceOf(node.value);
      if (root.kind === 'made' && !root.by && path.length === 0) this.summary.returnsNew.push(root.type);
      this.earlyReturn = conditionOf(node, ancestors) ?? this.earlyReturn;
    }
  }
}

function comparesSecret(test: Node | undefined): boolean {
  if (test?.kind !== 'binary' || !test.operator.startsWith('!=')) return false;
  const names = [test.left, test.right].map((side) => (side.kind === 'member' ? side.key : dottedPath(side)?.at(-1)));
  const isConstant = test.right.kind === 'literal' || names[1] === 'undefined';
  return !isConstant && names.some((name) => typeof name === 'string' && SECRET.test(name));
}

function isInCallback(ancestors: readonly Node[]): boolean {
  return ancestors.some(({ kind }) => kind === 'function');
}
