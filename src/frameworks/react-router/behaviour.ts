import type { Evaluator } from '../../evaluate/evaluator.js';
import { Scope } from '../../evaluate/scope.js';
import { alternativesOf, type FunctionValue, textOf, UNDEFINED, type Value } from '../../evaluate/value.js';
import { bodyOf, type Site } from '../../facts/source-file.js';
import type { Call, Expression } from '../../facts/syntax.js';
import { routerExportOf } from './library.js';
import { evaluateWithin, localsIn } from './local-scope.js';
import { namePathOf } from './names.js';
import { alwaysRenders, alwaysRuns, outlineOf, type Placed } from './outline.js';
import { ParameterProbe } from './required-parameters.js';
import { type Submission, submissionOf } from './submissions.js';
import { type Usage, usageOf } from './usage.js';

/** `always` is set on what happens every time that the function runs. */
export interface Use {
  site: Site;
  always: boolean;
}

export interface ParameterRead extends Use {
  name: string;
  /** `required`: the code throws without it. `optional`: the code has a fallback. */
  need: 'required' | 'plain' | 'optional';
}

/** What one component or hook itself asks of the route that it runs in. */
export interface Behaviour {
  /** The components that it renders and the hooks that it calls. */
  next: { value: Value; always: boolean }[];
  parameters: ParameterRead[];
  /** Where it dereferences loader data without a guard, and the call that the data comes from. */
  loaderData: (Use & { call: Site; routeId?: string })[];
  submissions: (Submission & Use)[];
  /** The hook of React Router whose result it returns as it is. */
  passesOn?: string;
  /** Whether it, or a hook that it calls, hands the parameters to a helper. */
  handsOnParameters: boolean;
}

/** Reads each function once, for all the routes that reach it. */
export class Behaviours {
  private readonly known = new Map<FunctionValue, Behaviour>();
  private readonly probe: ParameterProbe;

  constructor(private readonly evaluator: Evaluator) {
    this.probe = new ParameterProbe(evaluator.program);
  }

  of(fn: FunctionValue): Behaviour {
    const known = this.known.get(fn);
    if (known) return known;
    const behaviour: Behaviour = {
      next: [],
      parameters: [],
      loaderData: [],
      submissions: [],
      handsOnParameters: false,
    };
    this.known.set(fn, behaviour);
    const outline = outlineOf(fn.scope.file, fn.node);
    for (const call of outline.calls) this.readCall(fn, call, behaviour);
    for (const element of outline.elements) {
      const always = alwaysRenders(element, outline);
      behaviour.next.push({ value: this.resolve(fn, element.node.tag), always });
    }
    for (const placed of outline.redirectsForms ? [] : [...outline.elements, ...outline.calls]) {
      const submission = submissionOf(this.evaluator, fn, placed.node);
      if (submission) behaviour.submissions.push({ ...submission, always: alwaysRuns(placed, outline) });
    }
    return behaviour;
  }

  /** What a loader or an action reads from the `params` of its argument. */
  parametersOfHandler(fn: FunctionValue): ParameterRead[] {
    const [argument] = fn.node.parameters;
    const elements = argument?.target.kind === 'object-pattern' ? argument.target.elements : [];
    const params = elements.find(({ key }) => key === 'params');
    if (!params) return [];
    const usage = usageOf(fn.scope.file, { node: params, ancestors: [fn.node] }, params.target);
    const name = params.target.kind === 'identifier' ? params.target.name : undefined;
    return [...this.readsOf(fn, usage), ...usage.handedTo.flatMap((call) => this.requiredBy(fn, call, false, name))];
  }

  private readCall(fn: FunctionValue, call: Placed<Call>, behaviour: Behaviour): void {
    const { file } = fn.scope;
    const outline = outlineOf(file, fn.node);
    const always = alwaysRuns(call, outline);
    const callee = this.resolve(fn, call.node.callee);
    behaviour.next.push({ value: callee, always });
    const inner = callee.kind === 'function' ? this.of(callee) : undefined;
    const hook = routerExportOf(callee) ?? inner?.passesOn;
    if (inner?.handsOnParameters) {
      behaviour.handsOnParameters = true;
      if (!isHook(fn)) behaviour.parameters.push(...this.requiredBy(fn, call.node, always));
    }
    const [argument] = routerExportOf(callee) === 'useRouteLoaderData' ? call.node.args : [];
    const routeId =
      argument && argument.kind !== 'spread'
        ? textOf(evaluateWithin(this.evaluator, argument, fn.node, fn.scope))
        : undefined;
    if (hook !== 'useParams' && hook !== 'useLoaderData' && routeId === undefined) return;
    const usage = usageOf(file, call);
    if (usage.isReturned && returnsOnce(fn)) behaviour.passesOn = hook;
    if (hook === 'useParams') {
      behaviour.parameters.push(...this.readsOf(fn, usage));
      behaviour.handsOnParameters ||= usage.escapes;
      if (isHook(fn)) return;
      for (const helper of usage.handedTo) behaviour.parameters.push(...this.requiredBy(fn, helper, false));
      return;
    }
    // A call that is handed the data before it is dereferenced may be an assertion, which throws just the same.
    const certain = usage.dereferences.find((at) => alwaysRuns(at, outline));
    const first = certain ?? (usage.escapes ? undefined : usage.dereferences[0]);
    if (!first) return;
    const site = { file, span: first.node };
    behaviour.loaderData.push({ site, call: { file, span: call.node }, routeId, always: certain !== undefined });
  }

  private readsOf({ scope: { file } }: FunctionValue, { reads }: Usage): ParameterRead[] {
    return reads.map(({ name, node, hasFallback }) => ({
      name,
      site: { file, span: node },
      always: true,
      need: hasFallback ? 'optional' : 'plain',
    }));
  }

  private requiredBy(fn: FunctionValue, call: Call, always: boolean, paramsName?: string): ParameterRead[] {
    const { file } = fn.scope;
    const names = this.probe.requiredBy((evaluator, params) => {
      const given = new Map(paramsName === undefined ? [] : [[paramsName, params]]);
      evaluateWithin(evaluator, call, fn.node, new Scope(file, fn.scope), given);
    });
    return names.map((name) => ({ name, site: { file, span: call }, always, need: 'required' }));
  }

  /** A tag or a callee, unless the function declares it itself. */
  private resolve({ node, scope }: FunctionValue, expression: Expression | string): Value {
    const path = namePathOf(expression);
    if (!path || typeof expression === 'string' || localsIn(scope.file, node).declared.has(path[0])) return UNDEFINED;
    return this.evaluator.evaluate(expression, scope);
  }
}

/** Told by how it is declared: a function value does not know the name of its constant. */
function isHook({ node, scope: { file } }: FunctionValue): boolean {
  const statement = file.facts.statements.find(({ pos, end }) => pos <= node.pos && node.end <= end);
  const name = statement?.kind === 'variable' && statement.target.kind === 'identifier' ? statement.target.name : '';
  return /^use[A-Z]/.test(node.name ?? name);
}

/** The functions that a value may be. */
export function functionsIn(value: Value | undefined): FunctionValue[] {
  return value ? alternativesOf(value).flatMap((each) => (each.value.kind === 'function' ? [each.value] : [])) : [];
}

/** Whether a function's only way out is its last statement. */
function returnsOnce({ node, scope: { file } }: FunctionValue): boolean {
  return outlineOf(file, node).firstExit >= (bodyOf(file, node).at(-1)?.end ?? node.end);
}
