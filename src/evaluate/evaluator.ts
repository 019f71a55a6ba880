import type { Site, SourceFile } from '../facts/source-file.js';
import type { Expression, FunctionNode } from '../facts/syntax.js';
import type { LoadOrder, Moment } from '../resolve/load-order.js';
import type { Program } from '../resolve/program.js';
import { BUILT_INS } from './builtins/globals.js';
import { invoke } from './calls.js';
import { ALWAYS, and, type Condition, NEVER, undecided } from './condition.js';
import { evaluate } from './expressions.js';
import { EVALUATION_LIMITS, enforce, LimitExceeded } from './limits.js';
import { getMember } from './members.js';
import { Scope } from './scope.js';
import { readName, TopLevel } from './top-level.js';
import {
  alternativesOf,
  choice,
  type EarlyRead,
  type External,
  external,
  type FunctionValue,
  item,
  type Native,
  type Single,
  UNDEFINED,
  unknown,
  type Value,
} from './value.js';

/** What a framework knows about packages. Both are asked with an id such as `@nestjs/common:forwardRef`. */
export interface Library {
  /** The value of an export, where it is not simply itself. */
  constant?(id: string): Value | undefined;
  /** What calling or constructing an export does. Other calls stay symbolic. */
  behaviour?(id: string): Native | undefined;
  /** Whether running a function may lead to what an exploration looks for. */
  isWorthExploring?(fn: FunctionValue): boolean;
  /** Modules are probed for exports that they may lack, so a missing one is `undefined` rather than unknown. */
  hasOptionalExports?: boolean;
}

/** A use of something still undefined that throws while files load. */
export interface Crash {
  read: EarlyRead;
  when: Condition;
}

const STEPS_ASIDE = 10_000;

/**
 * A bounded partial evaluator. Declarations are evaluated when first asked for. A test that cannot be decided runs both
 * branches, each under its condition. The public methods never throw: past a limit, the result is unknown.
 */
export class Evaluator {
  /** The path condition of the code being evaluated. */
  when: Condition = ALWAYS;
  /** How far loading has come. Undefined for code that runs after it. */
  moment: Moment | undefined;
  /** Set while callbacks handed to unknown code are run too, to see what they start. */
  exploring = false;
  /** Told of each call to something opaque, while a decorator is being applied. */
  observer: ((callee: Single, args: readonly Value[]) => void) | undefined;
  nesting = 0;
  readonly crashes: Crash[] = [];
  /** Conditions under which the code throws on purpose, so that the app does not start anyway. */
  readonly refusals: Condition[] = [];
  readonly activeCalls: { file: SourceFile; node: FunctionNode; when: Condition }[] = [];

  private readonly topLevels = new Map<SourceFile, TopLevel>();
  private readonly tests = new Map<unknown, Condition>();
  private readonly memos = new Map<unknown, Map<object, unknown>>();
  private readonly serials = new Map<string, number>();
  private steps = 0;
  private totalSteps = 0;

  constructor(
    readonly program: Program,
    readonly library: Library = {},
    readonly order?: LoadOrder,
  ) {}

  /** The value of a top-level name, once loading is over. */
  valueOf(file: SourceFile, name: string): Value {
    return this.guarded(undefined, () => readName(this, name, { file, span: { pos: 0, end: 0 } }));
  }

  /** Evaluates an expression among a file's top-level names, or in a scope that a value carries. */
  evaluate(node: Expression, where: SourceFile | Scope, moment?: Moment): Value {
    return this.guarded(moment, () => evaluate(this, node, where instanceof Scope ? where : new Scope(where)));
  }

  call(callee: Value, args: readonly Value[], site: Site, self: Value = UNDEFINED): Value {
    const items = args.map((value) => item(value));
    return this.guarded(undefined, () => invoke(this, callee, items, self, site));
  }

  member(target: Value, key: string): Value {
    return this.guarded(undefined, () => getMember(this, target, key));
  }

  /** Runs a separate piece of evaluation with its own step budget, and turns a passed limit into an unknown. */
  guarded(moment: Moment | undefined, run: () => Value): Value {
    const { when, exploring, observer, steps, nesting } = this;
    const outerMoment = this.moment;
    const calls = this.activeCalls.length;
    this.when = ALWAYS;
    this.moment = moment;
    this.exploring = false;
    this.observer = undefined;
    this.steps = 0;
    try {
      return run();
    } catch (error) {
      if (error instanceof LimitExceeded) return unknown('unreadable', error.message);
      if (error instanceof RangeError) return unknown('unreadable', new LimitExceeded('nesting').message);
      throw error;
    } finally {
      this.when = when;
      this.moment = outerMoment;
      this.exploring = exploring;
      this.observer = observer;
      this.steps = steps;
      this.nesting = nesting;
      this.activeCalls.length = calls;
    }
  }

  isWorthExploring(value: Value): boolean {
    return this.exploring && value.kind === 'function' && (this.library.isWorthExploring?.(value) ?? true);
  }

  /** Runs code that an exploration passes by, on a small budget, so that it cannot hold up or end the exploration. */
  aside(run: () => Value): Value {
    const { when } = this;
    return this.guarded(this.moment, () => {
      this.when = when;
      this.steps = EVALUATION_LIMITS.steps - STEPS_ASIDE;
      return run();
    });
  }

  /** Computes something about a value once for this evaluation. */
  memo<K extends object, T>(compute: (evaluator: Evaluator, key: K) => T, key: K): T {
    let results = this.memos.get(compute);
    if (!results) {
      results = new Map();
      this.memos.set(compute, results);
    }
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as T;
    const result = compute(this, key);
    results.set(key, result);
    return result;
  }

  topLevelOf(file: SourceFile): TopLevel {
    let topLevel = this.topLevels.get(file);
    if (!topLevel) {
      topLevel = new TopLevel(this, file);
      this.topLevels.set(file, topLevel);
    }
    return topLevel;
  }

  external(packageName: string, name: string): Value {
    return this.library.constant?.(`${packageName}:${name}`) ?? external(packageName, name);
  }

  behaviourOf({ package: packageName, name }: External): Native | undefined {
    const id = `${packageName}:${name}`;
    return this.library.behaviour?.(id) ?? BUILT_INS.get(id);
  }

  /** The same undecided test for the same key. */
  test(key: unknown): Condition {
    let test = this.tests.get(key);
    if (!test) {
      test = undecided();
      this.tests.set(key, test);
    }
    return test;
  }

  /** Tells apart the things that one piece of code makes each time it runs. */
  uniqueKey(name: string): string {
    const serial = this.serials.get(name) ?? 0;
    this.serials.set(name, serial + 1);
    return serial ? `${name}~${serial}` : name;
  }

  /** Runs code under a further condition. */
  under<T>(condition: Condition, run: () => T): T {
    const outer = this.when;
    this.when = and(outer, condition);
    const result = run();
    this.when = outer;
    return result;
  }

  /** Applies an operation to each alternative that is possible on the current path. */
  each(value: Value, operation: (single: Single) => Value): Value {
    if (value.kind !== 'choice') return operation(value);
    this.spend(value.alternatives.length ** 2);
    const possible = alternativesOf(value).filter(({ when }) => and(when, this.when) !== NEVER);
    return choice(
      possible.map(({ value: single, when }) => ({ when, value: this.under(when, () => operation(single)) })),
    );
  }

  spend(steps = 1): void {
    this.steps += steps;
    this.totalSteps += steps;
    enforce('steps', this.steps);
    enforce('totalSteps', this.totalSteps);
  }

  enter(): void {
    this.spend();
    enforce('nesting', ++this.nesting);
  }

  leave(): void {
    this.nesting--;
  }

  /** The result of using a value in a way that would throw. */
  misuse(value: Single): Value {
    if (value.kind === 'primitive' && value.early) this.crashes.push({ read: value.early, when: this.when });
    return unknown('dynamic', 'it is computed from a value that is not there');
  }
}
