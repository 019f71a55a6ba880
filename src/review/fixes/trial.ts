import type { Config } from '../../config/config.js';
import { applyEdits, byPath, type TextEdit } from '../../edits/text-edits.js';
import type { FactsStore } from '../../facts/facts-store.js';
import type { SourceFile } from '../../facts/source-file.js';
import { createLayout, isLayoutFile } from '../../resolve/layout/create-layout.js';
import { isSourcePath, Program } from '../../resolve/program.js';
import { withUsers } from '../../resolve/users.js';
import type { Change, RepairContext, Rule } from '../../rules/rule.js';
import { overlaySnapshot } from '../../source/memory-snapshot.js';
import type { Snapshot } from '../../source/snapshot.js';
import { Areas } from '../areas.js';
import { type Found, RuleRunner } from '../run-rules.js';
import { lineEdits, patchableText, patchOf } from './patch.js';

/** The analysis that repairs start from. */
export interface Analysis {
  program: Program;
  store: FactsStore;
  config: Config;
  rules: readonly Rule[];
  /** What was found in `program`, old or new. */
  found: readonly Found[];
  /** In a review. */
  change?: Change & { foundOnBase: readonly Found[] };
}

/** The new text of each edited file. */
export type Texts = ReadonlyMap<string, string>;

/** Reads the files that repairs edit, each once. */
export class Originals {
  private readonly files = new Map<string, ReturnType<typeof patchableText>>();

  constructor(private readonly snapshot: Snapshot) {}

  /** The texts after further edits. Undefined if they do not apply, or a patch could not carry them. */
  edited(edits: readonly TextEdit[], start: Texts = new Map()): Texts | undefined {
    const texts = new Map(start);
    for (const [path, own] of byPath(edits)) {
      const before = start.get(path) ?? this.read(path)?.text;
      const after = before === undefined ? undefined : applyEdits(before, own);
      if (after === undefined) return undefined;
      texts.set(path, after);
    }
    return [...texts].some(([path, text]) => text !== this.read(path)?.text) ? texts : undefined;
  }

  editsTo(texts: Texts): TextEdit[] {
    return [...texts].flatMap(([path, text]) => lineEdits(path, this.read(path)?.text ?? '', text));
  }

  patchTo(texts: Texts): string {
    const patches = [...texts.keys()].sort().map((path) => {
      const { text = '', mark = '' } = this.read(path) ?? {};
      return texts.get(path) === text ? '' : patchOf(path, mark + text, mark + texts.get(path));
    });
    return patches.join('');
  }

  private read(path: string): ReturnType<typeof patchableText> {
    if (!this.files.has(path)) this.files.set(path, patchableText(this.snapshot, path));
    return this.files.get(path);
  }
}

/** The program with some files edited in memory. Each rule runs on it at most once. */
export class Trial {
  private readonly projectFindings = new Map<Rule, Found[]>();
  private reach: Areas | undefined;
  private readonly fileFindings = new Map<SourceFile, Found[]>();

  constructor(
    private readonly analysis: Analysis,
    readonly program: Program = analysis.program,
    readonly texts: Texts = new Map(),
  ) {}

  static async of(analysis: Analysis, texts: Texts): Promise<Trial> {
    const { program, store } = analysis;
    const paths = [...texts.keys()];
    const snapshot = overlaySnapshot(program.snapshot, texts);
    const files = new Map([...program.files, ...(await store.load(snapshot, paths.filter(isSourcePath)))]);
    const layout = paths.some(isLayoutFile) ? createLayout(snapshot) : program.layout;
    return new Trial(analysis, new Program(snapshot, files, layout), texts);
  }

  /** What the edits can reach. */
  get areas(): Areas {
    this.reach ??= new Areas(new Set(this.texts.keys()), [this.analysis.program, this.program]);
    return this.reach;
  }

  get context(): RepairContext {
    const { change } = this.analysis;
    return { program: this.program, change: change && { ...change, head: this.program } };
  }

  get editedFiles(): SourceFile[] {
    return [...this.texts.keys()].flatMap((path) => this.program.files.get(path) ?? []);
  }

  /** The edited files that no longer parse, or that now import a name which they already have. */
  brokenPaths(): string[] {
    const isBroken = (file: SourceFile): boolean => {
      const before = this.analysis.program.files.get(file.path);
      return file.facts.problem !== undefined || this.clashes(file) > (before ? this.clashes(before) : 0);
    };
    return this.editedFiles.filter(isBroken).map(({ path }) => path);
  }

  /** Runs those of the rules that look at the whole program. */
  onProject(rules: readonly Rule[]): Found[] {
    const { change } = this.context;
    return rules.flatMap((rule) => {
      const runner = new RuleRunner(this.program, this.analysis.config, [rule]);
      const found = this.projectFindings.get(rule) ?? [
        ...runner.onProject(),
        ...(change ? runner.onChange(change) : []),
      ];
      this.projectFindings.set(rule, found);
      return found;
    });
  }

  onFiles(files: readonly SourceFile[]): Found[] {
    const runner = new RuleRunner(this.program, this.analysis.config, this.analysis.rules);
    return files.flatMap((file) => {
      const found = this.fileFindings.get(file) ?? runner.onFile(file);
      this.fileFindings.set(file, found);
      return found;
    });
  }

  /** Runs some of the linked rules on the files that the edits reach through imports. */
  onImporters(rules: readonly Rule[]): Found[] {
    const runner = new RuleRunner(this.program, this.analysis.config, rules);
    const isEverything = this.program.layout !== this.analysis.program.layout;
    const reached = isEverything ? this.program.files.values() : withUsers(this.program, this.editedFiles);
    return [...reached].flatMap((file) => (this.texts.has(file.path) ? [] : runner.onFile(file, true)));
  }

  private clashes(file: SourceFile): number {
    const imported = file.facts.requests.flatMap(({ kind, bindings }) => (kind === 'import' ? bindings : []));
    const names = [...imported.map(({ local }) => local), ...this.program.symbols.declarationsOf(file).keys()];
    return names.length - new Set(names).size;
  }
}
