import type { FileFacts } from '../../../facts/file-facts.js';
import type { SourceFile } from '../../../facts/source-file.js';
import type { Call, Expression, Node, Spread } from '../../../facts/syntax.js';
import { walk } from '../../../facts/walk.js';
import { lastNameOf } from '../../../frameworks/angular/mentions.js';
import type { Program } from '../../../resolve/program.js';
import type { Target } from '../../../resolve/symbols.js';
import type { FileView } from '../../file-view.js';
import { bindingOf } from '../../shared/bindings.js';

/** How a function of Angular's can do without an injection context: never, given any argument, or given options. */
export type Escape = 'never' | 'argument' | { optionsAt: number };

export const NEEDS_CONTEXT = new Map<string, Escape>([
  ['inject', 'never'],
  ['assertInInjectionContext', 'never'],
  ['outputFromObservable', 'never'],
  ['takeUntilDestroyed', 'argument'],
  ['pendingUntilEvent', 'argument'],
  ...['effect', 'afterRender', 'afterNextRender', 'afterEveryRender', 'afterRenderEffect']
    .concat('toSignal', 'toObservable', 'httpResource')
    .map((name): [string, Escape] => [name, { optionsAt: 1 }]),
  ['resource', { optionsAt: 0 }],
  ['rxResource', { optionsAt: 0 }],
]);

// Base and head share the facts of every unchanged file.
const candidatesByFile = new WeakMap<FileFacts, Call[]>();

/** What a name or a dotted path stands for, unless a local name shadows it. */
export function targetOf(program: Program, view: FileView, node: Expression): Target | undefined {
  const path: string[] = [];
  let root = node;
  for (; root.kind === 'member' && typeof root.key === 'string'; root = root.object) path.unshift(root.key);
  if (root.kind !== 'identifier') return undefined;
  const binding = bindingOf(view, root);
  if (binding && (view.parentOf(binding.node) || binding.node.kind === 'for-of')) return undefined;
  const found = program.symbols.lookUpPath(view.file, [root.name, ...path]);
  return found?.rest.length ? undefined : found?.target;
}

/** The name of the function of Angular's that a call calls. */
export function angularNameOf(program: Program, view: FileView, { callee }: Call): string | undefined {
  const target = targetOf(program, view, callee);
  return target?.kind === 'external' && target.package.startsWith('@angular/') ? target.path.join('.') : undefined;
}

function mayGiveInjector(options: Expression | Spread | undefined): boolean {
  if (options?.kind !== 'object') return options !== undefined;
  return options.properties.some(
    (entry) => entry.kind === 'spread' || typeof entry.key !== 'string' || /^(injector|manualCleanup)$/.test(entry.key),
  );
}

export function needsContext(name: string, { args }: Call): boolean {
  const way = NEEDS_CONTEXT.get(name);
  if (way === undefined || way === 'never') return way === 'never';
  if (way === 'argument' || args.some(({ kind }) => kind === 'spread')) return args.length === 0;
  return !mayGiveInjector(args[way.optionsAt]);
}

function isInConstruction(ancestors: readonly Node[]): boolean {
  const index = ancestors.findLastIndex(({ kind }) => kind === 'function' || kind === 'field');
  const [owner, holder] = [ancestors[index - 1], ancestors[index]];
  return holder?.kind === 'field' ? !holder.static : owner?.kind === 'method' && owner.role === 'constructor';
}

/** The calls that are spelt like one that needs a context, apart from the many that plainly have one. */
export function candidatesIn(file: SourceFile): Call[] {
  const known = candidatesByFile.get(file.facts);
  if (known) return known;
  const names = new Set(
    file.facts.requests.flatMap(({ specifier, bindings }) =>
      bindings.flatMap(({ imported, local }) => {
        if (imported === '*' && specifier.startsWith('@angular/')) return [...NEEDS_CONTEXT.keys()];
        return NEEDS_CONTEXT.has(imported) ? [local] : [];
      }),
    ),
  );
  const calls: Call[] = [];
  walk(file, names.size ? file.facts.statements : [], (node, ancestors) => {
    if (node.kind === 'call' && names.has(lastNameOf(node.callee) ?? '') && !isInConstruction(ancestors))
      calls.push(node);
  });
  candidatesByFile.set(file.facts, calls);
  return calls;
}
