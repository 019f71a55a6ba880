import type { SourceFile } from '../facts/source-file.js';
import type { Statement } from '../facts/syntax.js';
import { ambientEvaluator, classesIn } from '../frameworks/nest/declared-modules.js';
import { isLayoutFile } from '../resolve/layout/is-layout-file.js';
import type { Program } from '../resolve/program.js';
import { usersOf } from '../resolve/users.js';
import { type Binding, bindingsOf } from './bindings.js';
import { guessersOf } from './callers.js';
import { editsIn, type FileEdit } from './edits.js';
import { ENTRANCES, type Entrance } from './entrances.js';
import { ancestry, contractsOf, implementationsOf } from './hierarchy.js';
import { entrancesReaching } from './reach.js';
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
  /** The files where a call can resolve differently, though no body differs. */
  private readonly reshaped: string[];
  private closure: Set<string> | undefined;

  constructor(private readonly sides: Sides) {
    const { base, head, headPathOf } = sides;
    this.onBase = editsIn(base, head, headPathOf);
    this.onHead = editsIn(head, base, (path) => path);
    this.reshaped = [
      ...reboundPaths(base, head),
      ...reboundPaths(head, base),
      ...redirectedPaths(base, head),
      ...[...this.onBase, ...this.onHead].filter((edit) => !isInBodies(edit)).map(({ file }) => file.path),
    ];
  }

  /**
   * The paths, on either side, of the files whose calls can lead into a file that changed in more than its bodies, or
   * into one of `edited`. It reads no body.
   */
  paths(edited: readonly string[] = []): ReadonlySet<string> {
    if (edited.length > 0) return this.closureOf([...this.reshaped, ...edited]);
    this.closure ??= this.closureOf(this.reshaped);
    return this.closure;
  }

  /** The endpoints of one side whose calls can lead into the change. */
  entrances(side: 'base' | 'head', matters: (edit: FileEdit['edited'][number]) => boolean = () => true): Entrance[] {
    const program = this.sides[side];
    const frames = (side === 'base' ? this.onBase : this.onHead)
      .filter(({ file }) => !this.paths().has(file.path))
      .flatMap(({ edited }) => edited.filter(matters))
      .map(({ callable }) => ({ callable, self: callable.owner }));
    return [
      ...program.table(ENTRANCES).filter(({ type }) => this.paths().has(type.path)),
      ...entrancesReaching(program, frames).keys(),
    ];
  }

  private closureOf(seeds: readonly string[]): Set<string> {
    const { base, head } = this.sides;
    // A class that comes or goes can make another the only one of its kind, so each side's files count on the other.
    const first = [base, head].flatMap((program) => this.spread(program, seeds));
    return new Set([base, head].flatMap((program) => this.spread(program, first)));
  }

  private spread(program: Program, paths: readonly string[]): string[] {
    const reached = new Set(paths.flatMap((path) => program.files.get(path) ?? []));
    for (const file of reached) {
      const users = this.isDeadEnd(file.path) ? [] : usersOf(program, file);
      for (const next of [...users, ...this.hiddenUsers(program, file)]) reached.add(next);
    }
    return [...reached].map(({ path }) => path);
  }

  private isDeadEnd(path: string): boolean {
    const [before, after] = [this.sides.base, this.sides.head].map(({ files }) => files.get(path));
    if (!before || !after || String(before.facts.declaredNames) !== String(after.facts.declaredNames)) return false;
    return holdsNothingToCall(before) && holdsNothingToCall(after);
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
        ...bound.flatMap(({ consumer, owner }) => [program.fileAt(consumer.path), program.fileAt(owner.path)]),
        ...supertypes.flatMap((supertype) => supertype.file ?? []),
        ...guessersOf(program, type, supertypes),
      ];
    });
  }
}

/** As most of Nest's module files do. Without them, a change to one service does not spread to the whole app. */
function holdsNothingToCall({ facts }: SourceFile): boolean {
  const { problem, requests, exports, declaredNames, statements } = facts;
  const passesOn =
    requests.some(({ kind }) => kind === 'star' || kind === 'reexport') ||
    exports.some(({ local }) => !declaredNames.includes(local));
  return !problem && !passesOn && statements.length > 0 && statements.every(isEmptyClass);
}

function isEmptyClass(statement: Statement): boolean {
  const value = statement.kind === 'declaration' ? statement.value : undefined;
  return value?.kind === 'class' && value.members.length === 0 && !value.extends && !value.implements;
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
    .flatMap(({ consumer, owner }) => [consumer.path, owner.path]);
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
