import type { ClassValue } from '../evaluate/value.js';
import type { SourceFile } from '../facts/source-file.js';
import { ambientEvaluator, classesIn } from '../frameworks/nest/declared-modules.js';
import { groupBy } from '../resolve/group-by.js';
import { isInTestFolder, type Program } from '../resolve/program.js';
import { usersOf } from '../resolve/users.js';
import { bindingsOf } from './bindings.js';
import { callGraphOf, type Edge } from './call-graph.js';
import { type Callable, type Frame, isSameCallable, methodsIn } from './callables.js';
import {
  ancestry,
  classesHolding,
  classesNamedAfter,
  contractsOf,
  implementationsOf,
  isKindOf,
  prefixesOf,
  subclassesOf,
} from './hierarchy.js';
import { Locals } from './references.js';
import { type CallSite, summaryOf } from './summary.js';
import { typeNamed } from './types.js';

/**
 * The calls that reach a callable on its frame's class or on a subclass. Only files that can name the callable, or hold
 * an object that has it, are read.
 */
export function callersOf(program: Program, target: Frame): Edge[] {
  const graph = callGraphOf(program);
  const { callable, self } = target;
  const edgesAt = (from: Frame, site: CallSite): Edge[] =>
    graph
      .resolve(from, site.callee)
      .filter((to) => isSameCallable(to.callable, callable) && (!self || (to.self && isKindOf(program, to.self, self))))
      .map((to) => ({ from, site, to }));

  return candidateSites(program, target).flatMap(({ caller, site }) => {
    const { owner } = caller;
    const direct = edgesAt({ callable: caller, self: owner }, site);
    if (direct.length || !owner || !['this', 'super'].includes(site.callee.root.kind)) return direct;
    // A subclass can override the method, or hand its parent another dependency.
    return subclassesOf(program, owner).flatMap((subclass) => edgesAt({ callable: caller, self: subclass }, site));
  });
}

interface Candidate {
  caller: Callable;
  site: CallSite;
}

function sitesIn(callers: readonly Callable[]): Candidate[] {
  return callers.flatMap((caller) => summaryOf(caller.file, caller.node).calls.map((site) => ({ caller, site })));
}

function newSiteIndexes(): Map<string, Map<string | undefined, Candidate[]>> {
  return new Map();
}

function candidateSites(program: Program, { callable, self }: Frame): Candidate[] {
  if (!self) {
    const [holder = ''] = callable.label.split('.');
    const files = [...referrersOf(program, callable.file, holder)];
    const sites = sitesIn(files.flatMap((file) => callGraphOf(program).callablesIn(file)));
    return sites.filter(({ site }) => site.callee.root.kind === 'name');
  }
  const isHidden = 'accessibility' in callable.span && callable.span.accessibility !== 'public';
  const indexes = program.derive(newSiteIndexes);
  const key = `${self.key} ${isHidden}`;
  const byName =
    indexes.get(key) ??
    groupBy(sitesIn(callersWithAccess(program, self, isHidden)), ({ site }) => site.callee.path.at(-1));
  indexes.set(key, byName);
  return byName.get(callable.name) ?? [];
}

function callersWithAccess(program: Program, self: ClassValue, isHidden: boolean): Callable[] {
  const graph = callGraphOf(program);
  const family = [self, ...subclassesOf(program, self)];
  const files = isHidden ? new Set<SourceFile>() : filesHolding(program, family);
  const evaluator = ambientEvaluator(program);
  const classes = [...family, ...[...files].flatMap((file) => classesIn(evaluator, file))];
  // Whoever holds an object shares it with the methods that it inherits, and with those that inherit from it.
  const related = new Map(
    classes
      .flatMap((type) => [...ancestry(program, type), ...subclassesOf(program, type)])
      .map((type) => [`${type.file.path}@${type.node.pos}`, type]),
  );
  const functions = [...files].flatMap((file) => graph.callablesIn(file).filter(({ owner }) => !owner));
  return [...[...related.values()].flatMap(methodsIn), ...functions];
}

/** The files that can get hold of an instance of one of some classes. */
function filesHolding(program: Program, family: readonly ClassValue[]): Set<SourceFile> {
  const supertypes = family
    .flatMap((type) => [...ancestry(program, type).slice(1), ...contractsOf(program, type)])
    .filter(({ key }) => implementationsOf(program, key).length === 1);
  const names = new Set([...family.flatMap(({ name }) => prefixesOf(name)), ...supertypes.map(({ name }) => name)]);
  const holding = [...names].flatMap((name) => classesHolding(program, name));
  const exposing = holding.filter(({ isPublic }) => isPublic);
  const bound = family.flatMap(({ key }) => bindingsOf(program).bySupplied.get(key) ?? []);
  const referrers = new Set(
    [...family, ...supertypes, ...exposing].flatMap(({ file, name }) =>
      file ? [...referrersOf(program, file, name)] : [],
    ),
  );
  return new Set([
    ...referrers,
    ...[...referrers].flatMap((file) => instancesIn(file).flatMap((name) => [...referrersOf(program, file, name)])),
    ...holding.map(({ file }) => file),
    ...bound.map(({ consumer }) => program.fileAt(consumer.path)),
  ]);
}

/** The top-level variables that may hold an instance for other files to share. */
function instancesIn({ facts }: SourceFile): string[] {
  return facts.statements.flatMap((statement) => {
    if (statement.kind !== 'variable' || statement.target.kind !== 'identifier') return [];
    const isMade = new Locals().referenceOf(statement.initializer).root.kind === 'made';
    return isMade || statement.type?.form === 'reference' ? statement.target.name : [];
  });
}

/** The files that can reach a class by a type that does not lead to it: a name alone, or a package's interface. */
export function guessersOf(program: Program, type: ClassValue, supertypes: readonly { name: string }[]): SourceFile[] {
  const prefixes = prefixesOf(type.name).filter((name) => classesNamedAfter(program, name).length <= 2);
  return [...prefixes, ...supertypes.map(({ name }) => name)].flatMap((name) =>
    classesHolding(program, name)
      .map(({ file }) => file)
      .filter((file) => !typeNamed(program, file, [name])?.class),
  );
}

/** The file that declares a name, and those that import it, through any barrels. */
function referrersOf(program: Program, home: SourceFile, name: string): Set<SourceFile> {
  const isWanted = (file: SourceFile, local: string): boolean => {
    const target = program.symbols.lookUp(file, local);
    if (target?.kind === 'namespace') return true;
    return (
      target?.kind === 'declared' &&
      target.file === home &&
      (target.name === name || /^(default|exports\.)/.test(target.name))
    );
  };
  const importers = usersOf(program, home).filter(
    (user) =>
      (isInTestFolder(home.path) || !isInTestFolder(user.path)) &&
      user.facts.requests.some(
        ({ kind, bindings }) => kind === 'import' && bindings.some(({ local }) => isWanted(user, local)),
      ),
  );
  return new Set([home, ...importers]);
}
