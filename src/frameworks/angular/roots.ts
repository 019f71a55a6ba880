import { invoke } from '../../evaluate/calls.js';
import type { Library } from '../../evaluate/evaluator.js';
import { Scope } from '../../evaluate/scope.js';
import {
  derived,
  type Invocation,
  item,
  type Native,
  native,
  object,
  UNDEFINED,
  unknown,
  type Value,
} from '../../evaluate/value.js';
import type { Site, SourceFile } from '../../facts/source-file.js';
import type { FunctionNode } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { isInTestFolder, type Program } from '../../resolve/program.js';
import { AngularEvaluator } from './evaluation.js';
import { angularFiles, lastNameOf } from './mentions.js';

const PLATFORM = /^@angular\/platform-[\w-]+:platform(Browser|BrowserDynamic|Server)$/;
const STARTING_IMPORT = /^(bootstrapApplication|createApplication|platform(Browser|BrowserDynamic|Server)|\*)$/;

/** A call that starts an app. */
export interface Root {
  site: Site;
  /** The root component or NgModule. Undefined for `createApplication`. */
  start: Value;
  /** The `ApplicationConfig`. */
  config: Value;
  platformProviders: Value;
}

interface StartCall extends Site {
  /** The outermost function around it. */
  holder: FunctionNode | undefined;
}

function startCallsIn(file: SourceFile): StartCall[] {
  const names = file.facts.requests
    .filter(({ specifier }) => specifier.startsWith('@angular/platform-'))
    .flatMap(({ bindings }) => bindings.filter(({ imported }) => STARTING_IMPORT.test(imported)));
  if (!names.length || isInTestFolder(file.path)) return [];
  const starters = new Set(['bootstrapApplication', 'createApplication', 'bootstrapModule']);
  for (const { imported, local } of names) if (starters.has(imported)) starters.add(local);
  const calls: StartCall[] = [];
  walk(file, file.facts.statements, (node, ancestors) => {
    if (node.kind !== 'call' || !starters.has(lastNameOf(node.callee) ?? '')) return;
    calls.push({ file, span: node, holder: ancestors.find((outer) => outer.kind === 'function') });
  });
  return calls;
}

/** Finds the apps by running the code around each call that starts one. */
export function findRoots(program: Program): { evaluator: AngularEvaluator; roots: Root[] } {
  const calls = program.derive(angularFiles).flatMap(startCallsIn);
  const roots: Root[] = [];
  const started = (
    { site }: Invocation,
    start: Value = UNDEFINED,
    config: Value = UNDEFINED,
    platformProviders: Value = UNDEFINED,
  ): Value => {
    roots.push({ site, start, config, platformProviders });
    return derived([]);
  };
  const platform: Native = ({ args: [providers] }) =>
    object({ bootstrapModule: native((call) => started(call, call.args[0], call.args[1], providers)) });
  const behaviours: Record<string, Native> = {
    '@angular/platform-browser:bootstrapApplication': (call) => started(call, call.args[0], call.args[1]),
    '@angular/platform-browser:createApplication': (call) => started(call, undefined, call.args[0]),
    '@angular/core:mergeApplicationConfig': mergeConfigs,
  };
  const library: Library = {
    behaviour: (id) => (PLATFORM.test(id) ? platform : behaviours[id]),
    isWorthExploring: ({ node, scope }) =>
      calls.some(({ file, span }) => file === scope.file && node.pos <= span.pos && span.end <= node.end),
  };
  const evaluator = new AngularEvaluator(program, library);
  const isStarted = ({ span }: Site): boolean => roots.some(({ site }) => site.span === span);

  for (const call of calls) {
    const { file, holder } = call;
    evaluator.topLevelOf(file).run(true);
    if (holder && !isStarted(call)) {
      // A server or a shell calls this function, with arguments that could be anything.
      const given = {
        ...item(unknown('dynamic', 'it is an argument of the code that starts the app')),
        many: true as const,
      };
      evaluator.guarded(undefined, () => {
        evaluator.exploring = true;
        return invoke(evaluator, { kind: 'function', node: holder, scope: new Scope(file) }, [given], UNDEFINED, call);
      });
    }
    if (!isStarted(call))
      evaluator.gaps.push({ site: call, what: 'read this app', reason: 'no code that was followed starts it' });
  }
  return { evaluator, roots: [...roots] };
}

function mergeConfigs({ evaluator, items }: Invocation): Value {
  const lists = items.map((entry) => ({ ...entry, value: evaluator.member(entry.value, 'providers') }));
  return object({ providers: { kind: 'array', items: lists } });
}
