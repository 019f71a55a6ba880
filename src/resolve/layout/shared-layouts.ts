import { folderOf, upwards } from '../../source/paths.js';
import type { Snapshot } from '../../source/snapshot.js';
import type { Layout } from '../layout.js';
import { createLayout, layoutOf } from './create-layout.js';
import { hasLayoutName } from './is-layout-file.js';
import { once } from './lazy.js';
import { isAppEntry } from './projects.js';
import { Tree } from './tree.js';

/** One for each side of a change that edits a layout file. */
const KEPT_ORIGINS = 2;
/** Past this many differing files, a snapshot is better off as an origin itself. */
const MAX_DIFFERENCES = 500;

/** Thrown out of a shared layout when its answer would not hold for every snapshot that uses it. */
const DIVERGES = new Error('The snapshots differ here');

/** Gives each snapshot its layout, working out only once the answers that similar snapshots have in common. */
export class SharedLayouts {
  #origins: Origin[] = [];

  layoutOf(snapshot: Snapshot): Layout {
    for (const origin of this.#origins) {
      const differing = origin.tree.admit(snapshot);
      if (!differing) continue;
      this.#origins = [origin, ...this.#origins.filter((other) => other !== origin)];
      return sharing(origin.layout, snapshot, differing);
    }
    const tree = new CommonTree(snapshot);
    const origin = { tree, layout: layoutOf(tree) };
    this.#origins = [origin, ...this.#origins].slice(0, KEPT_ORIGINS);
    return sharing(origin.layout, snapshot, new Set());
  }
}

interface Origin {
  tree: CommonTree;
  layout: Layout;
}

/** A snapshot's own layout answers for the files in `apart`, so the problems that only they meet are its own too. */
function sharing(common: Layout, snapshot: Snapshot, apart: Set<string>): Layout {
  const own = once(() => createLayout(snapshot));
  function ask<Answer>(path: string, question: (layout: Layout) => Answer): Answer {
    try {
      if (!apart.has(path)) return question(common);
    } catch (error) {
      if (error !== DIVERGES) throw error;
      apart.add(path);
    }
    return question(own());
  }
  return {
    resolve: (specifier: string, from: string) => ask(from, (layout) => layout.resolve(specifier, from)),
    settingsOf: (path: string) => ask(path, (layout) => layout.settingsOf(path)),
    lowestVersionOf: (name: string, from: string) => ask(from, (layout) => layout.lowestVersionOf(name, from)),
    majorVersionOf: (name: string, from: string) => ask(from, (layout) => layout.majorVersionOf(name, from)),
    packageRootOf: (path: string) => ask(path, (layout) => layout.packageRootOf(path)),
    problems: () => {
      const byFile = new Map([...own().problems(), ...common.problems()].map((problem) => [problem.file, problem]));
      return [...byFile.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
    },
  };
}

/** One kind of question about paths: those that were answered, and those on which the snapshots disagree. */
class Questions {
  readonly answered = new Set<string>();
  readonly disputed = new Set<string>();

  note(path: string): void {
    if (this.disputed.has(path)) throw DIVERGES;
    this.answered.add(path);
  }
}

/** A tree that says only what is true of every snapshot it has admitted. */
class CommonTree extends Tree {
  readonly #files = new Questions();
  readonly #folders = new Questions();
  readonly #texts = new Questions();

  override has(path: string): boolean {
    this.#files.note(path);
    return super.has(path);
  }

  override hasFolder(path: string): boolean {
    this.#folders.note(path);
    return super.hasFolder(path);
  }

  override text(path: string): string | undefined {
    this.#texts.note(path);
    return super.text(path);
  }

  /** The paths at which a snapshot differs, or undefined if something already said is not true of it. */
  admit(other: Snapshot): Set<string> | undefined {
    const { files, opaque } = this.snapshot;
    if (opaque.size !== other.opaque.size || [...opaque].some((path) => !other.opaque.has(path))) return undefined;
    const differing = files === other.files ? [] : differences(files, other.files);
    const comeOrGone = differing.filter((path) => files.has(path) !== other.files.has(path));
    // These are found by listing the tree, not by asking for one path.
    if (differing.length > MAX_DIFFERENCES || differing.some(hasLayoutName) || comeOrGone.some(isAppEntry)) {
      return undefined;
    }
    const otherTree = new Tree(other);
    const folders = [...new Set(comeOrGone.flatMap((path) => upwards(folderOf(path))))].filter(
      (folder) => super.hasFolder(folder) !== otherTree.hasFolder(folder),
    );
    const disputes: [Questions, string[]][] = [
      [this.#texts, differing],
      [this.#files, comeOrGone],
      [this.#folders, folders],
    ];
    if (disputes.some(([{ answered }, paths]) => paths.some((path) => answered.has(path)))) return undefined;
    for (const [{ disputed }, paths] of disputes) for (const path of paths) disputed.add(path);
    return new Set(differing);
  }
}

function differences(before: ReadonlyMap<string, string>, after: ReadonlyMap<string, string>): string[] {
  const paths: string[] = [];
  for (const [path, id] of after) if (before.get(path) !== id) paths.push(path);
  for (const path of before.keys()) if (!after.has(path)) paths.push(path);
  return paths;
}
