import type { Evaluator } from '../../evaluate/evaluator.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { Call, Node } from '../../facts/syntax.js';
import { ambientEvaluator } from '../../frameworks/nest/declared-modules.js';
import { handlersOf } from '../../frameworks/nest/endpoints/handlers.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Repair, Report } from '../rule.js';
import { enclosing, loads, originOf } from '../shared/bindings.js';
import { managedClasses } from '../shared/managed-classes.js';
import { isTooling, lastName, nameGivenBy } from '../shared/surroundings.js';

const BLOCKS = /^(fs|fs-extra|graceful-fs|child_process):(\w+)Sync$/;
const RUNS_ONCE =
  /^(constructor|onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown|create\w*Options)$/;
const HAS_PROMISE = /^fs:(readFile|writeFile|appendFile|readdir|mkdir|rm|unlink|rename|copyFile|access)Sync$/;

const FILLS_DATABASE = /(Seed(s|er|ing)?|Fixtures?)([A-Z]|$)/;
const PREPARES = /^(init|setup|setUp|bootstrap|configure|register|seed|migrate|start|load(Config|Settings|Env))/;

/** `preparing`: only methods lead to it whose names suggest that another class calls them at start-up. */
type Reach = 'serving' | 'preparing';

export const noSyncIo: LinkedRule = {
  id: 'performance/no-sync-io',
  severity: 'warning',
  description: 'Synchronous I/O stops the whole server while it runs.',
  scope: 'linked',
  *check(view, program): Iterable<Report> {
    if (!loads(view, /^(fs|fs-extra|graceful-fs|child_process)$/) || isTooling(view.file.path)) return;
    const classes = managedClasses(view, program).filter(({ name }) => !FILLS_DATABASE.test(name));
    if (classes.length === 0 || loads(view, /^(nest-commander|nestjs-command|nestjs-console)$/)) return;
    const reach = reachOf(view, ambientEvaluator(program), classes);
    for (const call of view.nodes('call')) {
      const origin = originOf(view, call.callee);
      const [, , name] = BLOCKS.exec(origin) ?? [];
      const reached = name && reach.get(unitOf(view, call));
      if (!reached || isRemembered(view, call)) continue;
      yield {
        at: view.site(call),
        message: `${name}Sync blocks the event loop, so every request waits until it ends.`,
        help: 'Await the asynchronous form, or do the work once at start-up.',
        severity: reached === 'serving' ? undefined : 'info',
        repairs: () => (HAS_PROMISE.test(origin) ? awaiting(view, call, name) : []),
      };
    }
  },
};

/** The class member or top-level statement that holds a node. */
function unitOf(view: FileView, node: Node): Node {
  const ancestors = [...view.ancestorsOf(node)];
  return ancestors.findLast(({ kind }) => kind === 'method' || kind === 'field') ?? ancestors.at(-1) ?? node;
}

function isCallable(unit: Node): boolean {
  const value =
    'initializer' in unit
      ? unit.initializer
      : unit.kind === 'method' || unit.kind === 'declaration'
        ? unit.value
        : undefined;
  return value?.kind === 'function';
}

/** Follows calls within the file. What only start-up code leads to is left out. */
function reachOf(view: FileView, evaluator: Evaluator, classes: readonly ClassValue[]): Map<Node, Reach> {
  const members = classes.flatMap(({ node }) => node.members).filter(isCallable);
  const named = new Map(
    [...view.file.facts.statements.filter(isCallable), ...members].map((unit) => [nameGivenBy(unit), unit]),
  );
  const callees = new Map<Node, Set<Node>>();
  for (const call of view.nodes('call')) {
    const receiver = call.callee.kind === 'member' ? call.callee.object : undefined;
    const isOwn = !receiver || receiver.kind === 'this' || classes.some(({ name }) => name === lastName(receiver));
    const callee = isOwn && named.get(lastName(call.callee));
    const caller = callee && unitOf(view, call);
    if (callee && caller && caller !== callee) callees.set(caller, (callees.get(caller) ?? new Set()).add(callee));
  }
  const called = new Set([...callees.values()].flatMap((units) => [...units]));
  const handlers = classes.flatMap((type) => handlersOf(evaluator, type)).map(({ method }) => method);
  const offered = members.filter((member) => !called.has(member) && !RUNS_ONCE.test(nameGivenBy(member)));
  const roots: Record<Reach, Node[]> = {
    preparing: offered,
    serving: [...handlers, ...offered.filter((member) => !PREPARES.test(nameGivenBy(member)))],
  };
  const reach = new Map<Node, Reach>();
  for (const kind of ['preparing', 'serving'] as const) {
    const units = new Set(roots[kind]);
    for (const unit of units) {
      reach.set(unit, kind);
      for (const callee of callees.get(unit) ?? []) units.add(callee);
    }
  }
  return reach;
}

/** `this.key ??= readFileSync(…)` and `if (!this.key) this.key = readFileSync(…)` read once. */
function isRemembered(view: FileView, call: Call): boolean {
  const assignment = enclosing(view, call, 'assignment');
  if (!assignment) return false;
  const test = enclosing(view, assignment, 'if')?.test;
  const isGuarded = test?.kind === 'unary' && lastName(test.operand) === lastName(assignment.target);
  return isGuarded || /^(\?\?|\|\|)=$/.test(assignment.operator);
}

/** Only `fs.xSync(…)` in an async function, and only where `await` needs no parentheses. */
function awaiting(view: FileView, call: Call, name: string): Repair[] {
  const { callee } = call;
  const parent = view.parentOf(call);
  const isOperand =
    parent?.kind === 'member' || parent?.kind === 'parameter' || (parent?.kind === 'call' && parent.callee === call);
  if (callee.kind !== 'member' || isOperand || !enclosing(view, call, 'function')?.async) return [];
  const { path } = view.file;
  const edits = [
    { path, pos: call.pos, end: call.pos, text: 'await ' },
    { path, pos: callee.object.end, end: callee.end, text: `.promises.${name}` },
  ];
  return [{ title: `Await fs.promises.${name}`, edits }];
}
