import type { SourceFile } from '../facts/source-file.js';
import { ambientEvaluator, classesIn } from '../frameworks/nest/declared-modules.js';
import type { Endpoint } from '../frameworks/nest/endpoints/model.js';
import { endpointsOf } from '../frameworks/nest/endpoints/servers.js';
import { isLayoutFile } from '../resolve/layout/is-layout-file.js';
import type { Program } from '../resolve/program.js';
import { type Binding, bindingsOf } from './bindings.js';
import { guessersOf } from './callers.js';
import { editsIn, type FileEdit } from './edits.js';
import { ancestry, contractsOf, implementationsOf } from './hierarchy.js';
import { endpointsReaching } from './reach.js';
import { summaryOf } from './summary.js';

export interface Sides {
  base: Program;
  head: Program;
  headPathOf(basePath: string): string;
}

const affectedBy = new WeakMap<Sides, Affected>();

export function affectedOf(sides: Sides): Affected {
  const affected = affectedBy.get(sides) ?? new Affected(sides);
  affectedBy.set(sides, affected);
  return affected;
}

/** Where a change can make calls behave differently. Everything else is the same on both sides, and need not be read. */
export class Affected {
  readonly onBase: FileEdit[];
  readonly onHead: FileEdit[];
  /** Whether every call outside the edited bodies resolves as it did. */
  readonly onlyBodies: boolean;
  private readonly relinked: string[];
  private closure: Set<string> | undefined;

  constructor(private readonly sides: Sides) {
    const { base, head, headPathOf } = sides;
    this.onBase = editsIn(base, head, headPathOf);
    this.onHead = editsIn(head, base, (path) => path);
    this.relinked = [...reboundPaths(base, head), ...reboundPaths(head, base), ...redirectedPaths(base, head)];
    this.onlyBodies = this.relinked.length === 0 && [...this.onBase, ...this.onHead].every(isInBodies);
  }

  /** The paths, on either side, of the files whose calls can lead into the change. It reads no body. */
  paths(): ReadonlySet<string> {
    if (!this.closure) {
      const { base, head } = this.sides;
      const seeds = [...this.relinked, ...[...this.onBase, ...this.onHead].map(({ file }) => file.path)];
      // A class that comes or goes can make another the only one of its kind, so each side's files count on the other.
      const first = [base, head].flatMap((program) => this.spread(program, seeds));
      this.closure = new Set([base, head].flatMap((program) => this.spread(program, first)));
    }
    return this.closure;
  }

  /** The endpoints of one side whose calls can lead into the change. */
  endpoints(side: 'base' | 'head', matters: (edit: FileEdit['edited'][number]) => boolean = () => true): Endpoint[] {
    const program = this.sides[side];
    if (!this.onlyBodies) return endpointsOf(program).filter(({ type }) => this.paths().has(type.file.path));
    const edited = (side === 'base' ? this.onBase : this.onHead).flatMap((edit) => edit.edited).filter(matters);
    const frames = edited.map(({ callable }) => ({ callable, self: callable.owner }));
    return [...endpointsReaching(program, frames).keys()];
  }

  private spread(program: Program, paths: readonly string[]): string[] {
    const reached = new Set(paths.flatMap((path) => program.files.get(path) ?? []));
    for (const file of reached) {
      for (const next of [...program.importersOf(file), ...this.hiddenUsers(program, file)]) reached.add(next);
    }
    return [...reached].map(({ path }) => path);
  }

  /** The files through which a file's classes are called without being imported. */
  private hiddenUsers(program: Program, file: SourceFile): SourceFile[] {
    const { base, head } = this.sides;
    return classesIn(ambientEvaluator(program), file).flatMap((type) => {
      const bound = bindingsOf(program).bySupplied.get(type.key) ?? [];
      const supertypes = [...ancestry(program, type).slice(1), ...contractsOf(program, type)].filter(({ key }) =>
        [base, head].some((side) => implementationsOf(side, key).length === 1),
      );
      return [
        ...bound.flatMap(({ consumer, owner }) => [consumer.file, owner.file]),
        ...supertypes.flatMap((supertype) => supertype.file ?? []),
        ...guessersOf(program, type, supertypes),
      ];
    });
  }
}

/** A mixin's methods are in the body of a function, but they are called like any class's. */
function isInBodies({ reshaped, edited }: FileEdit): boolean {
  return !reshaped && edited.every(({ callable }) => !summaryOf(callable.file, callable.node).declaresClass);
}

/** The files of the classes that get, on one side, something that they do not get on the other. */
function reboundPaths(side: Program, other: Program): string[] {
  const keyOf = ({ consumer, place, supplied }: Binding): string => `${consumer.key} ${place} ${supplied.key}`;
  const known = new Set(bindingsOf(other).all.map(keyOf));
  return bindingsOf(side)
    .all.filter((binding) => !known.has(keyOf(binding)))
    .flatMap(({ consumer, owner }) => [consumer.file.path, owner.file.path]);
}

/** The files with an import that a changed tsconfig or package.json sends elsewhere. */
function redirectedPaths(base: Program, head: Program): string[] {
  const differs = (path: string): boolean => base.snapshot.files.get(path) !== head.snapshot.files.get(path);
  if (
    ![base, head].some(({ snapshot }) => [...snapshot.files.keys()].some((path) => differs(path) && isLayoutFile(path)))
  ) {
    return [];
  }
  const target = ({ layout }: Program, specifier: string, path: string): string =>
    JSON.stringify(layout.resolve(specifier, path));
  return [...head.files.values()]
    .filter(({ path, facts }) =>
      facts.requests.some(({ specifier }) => target(base, specifier, path) !== target(head, specifier, path)),
    )
    .map(({ path }) => path);
}
