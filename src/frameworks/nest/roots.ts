import { invoke } from '../../evaluate/calls.js';
import { anyInstanceOf } from '../../evaluate/classes.js';
import { Evaluator, type Library } from '../../evaluate/evaluator.js';
import { item, type Native, type Recorder, UNDEFINED, unknown, type Value } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Statement } from '../../facts/syntax.js';
import { LoadOrder } from '../../resolve/load-order.js';
import type { Program } from '../../resolve/program.js';
import { declarationsIn, isDeclaration } from '../../resolve/symbols.js';
import type { Root } from './model.js';
import { NEST_LIBRARY } from './packages/index.js';
import { canStartApps, STARTERS, type StartSite, StartSites } from './start-sites.js';

const SERVING = new Set(['listen', 'getHttpAdapter', 'getHttpServer']);

/** Finds each app by running the files whose top-level code leads to a start, as production does. */
export function findRoots(program: Program): Root[] {
  const sites = new StartSites(program);
  const entries = [...program.files.values()].filter(
    (file) =>
      sites.reaching.has(file) &&
      canStartApps(file) &&
      file.facts.statements.some((statement) => runsCode(statement) && sites.mayStart(file, statement)),
  );
  const roots = entries.flatMap((entry) => rootsFrom(program, sites, entry));

  // A handler that a platform calls is started by no top-level code.
  for (const site of sites.all) {
    const isAt = (root: Root): boolean => root.site.span === site.call;
    if (!roots.some(isAt)) roots.push(...rootsFrom(program, sites, site.file, site).filter(isAt));
  }
  return roots;
}

/** Whether it listens, or hands its HTTP server to a platform that does. */
export function serves({ calls, adapter }: Root): boolean {
  const hasAdapter = adapter.kind === 'external-call' && adapter.constructs && adapter.args.length > 0;
  return calls.some(({ method }) => SERVING.has(method) || (method === 'init' && hasAdapter));
}

/** A module is sometimes started a second time only to run a script, read its config or write its OpenAPI document. */
export function isUnderstudy(root: Root, other: Root): boolean {
  return root.kind === 'http' && !serves(root) && serves(other);
}

function runsCode(statement: Statement): boolean {
  if (statement.kind !== 'variable') return !isDeclaration(statement);
  return statement.initializer?.kind === 'call' || statement.initializer?.kind === 'await';
}

function rootsFrom(program: Program, sites: StartSites, entry: SourceFile, unreached?: StartSite): Root[] {
  const roots: Root[] = [];
  const start =
    (kind: Root['kind']): Native =>
    ({ evaluator, args: [module = UNDEFINED, adapter = UNDEFINED], site }) => {
      const app: Recorder = { kind: 'recorder', calls: [], fluent: false };
      roots.push({ entry, evaluator, module, adapter, site, when: evaluator.when, kind, calls: app.calls });
      return app;
    };
  const library: Library = {
    ...NEST_LIBRARY,
    behaviour: (id) => {
      const kind = STARTERS.get(id);
      return kind ? start(kind) : NEST_LIBRARY.behaviour?.(id);
    },
    isWorthExploring: (fn) => sites.functionMayStart(fn),
  };
  const order = new LoadOrder(program, entry);
  // Where another file imports this one, that file may be the real entry point, and load things in another order.
  order.certain &&= program.importersOf(entry).every((importer) => order.has(importer) || !canStartApps(importer));

  const evaluator = new Evaluator(program, library, order);
  evaluator.topLevelOf(entry).run(true);
  if (unreached) runHolder(evaluator, unreached);
  return [...roots];
}

/** Runs the top-level function or method that holds a start site, with unknown arguments. */
function runHolder(evaluator: Evaluator, { file, call, holder }: StartSite): void {
  const [name] = declarationsIn(file.facts.statements.filter((statement) => statement === holder[0])).keys();
  if (name === undefined) return;
  const owner = evaluator.valueOf(file, name);
  const method = holder.find((node) => node.kind === 'method' || node.kind === 'property');
  let self: Value = UNDEFINED;
  let callee = owner;
  if (method && typeof method.key === 'string' && (owner.kind === 'class' || owner.kind === 'object')) {
    self = owner.kind === 'class' && !('static' in method) ? anyInstanceOf(owner) : owner;
    callee = evaluator.member(self, method.key);
  }
  evaluator.guarded(undefined, () => {
    evaluator.exploring = true;
    const anything = item(unknown('dynamic', 'it is an argument of the code that starts the app'));
    return invoke(evaluator, callee, [{ ...anything, many: true }], self, { file, span: call });
  });
}
