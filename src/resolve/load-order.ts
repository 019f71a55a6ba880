import type { SourceFile } from '../facts/source-file.js';
import { type Load, loadsOf } from './elision.js';
import type { Program } from './program.js';
import { type Hop, type Target, valueDeclaration } from './symbols.js';

/** A point in the top-level code of a file. */
export interface Moment {
  file: SourceFile;
  pos: number;
}

interface Timeline {
  started: number;
  loads: readonly Load[];
  /** The clock as each of them returned. */
  resumed: number[];
  loadedBy?: Hop;
  /** Counts the `require` and `import()` calls that running code made before this file was reached. */
  wave: number;
}

/** The order in which files run from one entry point, which decides what an import cycle leaves undefined. */
export class LoadOrder {
  private readonly timelines = new Map<SourceFile, Timeline>();
  private readonly answers: { target: Target; moment: Moment | undefined; early: boolean }[] = [];
  private readonly esm: boolean;
  private clock = 0;
  private wave = 0;
  /** False once a file with unreadable imports is loaded, since the order after it is a guess. */
  certain = true;

  constructor(
    private readonly program: Program,
    readonly entry: SourceFile,
  ) {
    this.esm = program.layout.settingsOf(entry.path).moduleSystem === 'esm';
    this.load(entry);
  }

  files(): Iterable<SourceFile> {
    return this.timelines.keys();
  }

  has(file: SourceFile): boolean {
    return this.timelines.has(file);
  }

  /** Runs a file and what it imports, unless it has started already. Iterative, since import chains can be long. */
  load(start: SourceFile): void {
    if (this.timelines.has(start)) return;
    this.wave++;
    const stack = [this.begin(start)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.timeline.loads[top.timeline.resumed.length];
      if (!next) stack.pop();
      else if (this.timelines.has(next.file)) top.timeline.resumed.push(++this.clock);
      else stack.push(this.begin(next.file, { file: top.file, request: next.request }));
    }
  }

  /** Whether reading a name at this moment finds nothing yet. With no moment, every file has finished loading. */
  isTooEarly(target: Target, moment: Moment | undefined): boolean {
    const early = this.decide(target, moment);
    if (target.kind === 'declared' && target.hops.length) this.answers.push({ target, moment, early });
    return early;
  }

  /** Whether another entry point's order would have given every answer that this one has given. */
  agreesWith(other: LoadOrder): boolean {
    return this.answers.every(({ target, moment, early }) => other.decide(target, moment) === early);
  }

  private decide(target: Target, moment: Moment | undefined): boolean {
    if (!this.certain || target.kind !== 'declared') return false;
    if (moment && !this.timelines.has(moment.file)) return false;
    if (moment && this.wave > 1 && this.isLoadedLater([target, ...target.hops], moment)) return false;
    const declaration = valueDeclaration(target.declarations);
    if (!declaration || (declaration.kind === 'enum' && declaration.const)) return false;
    const now = moment ? this.clockAt(moment.file, moment.pos) : Number.POSITIVE_INFINITY;
    if (!this.esm && this.isCutOffByBarrel(target.hops.slice(1), now)) return true;
    if (!moment || (declaration.kind === 'declaration' && declaration.value.kind === 'function')) return false;
    if (moment.file === target.file) return declaration.pos > moment.pos;
    return this.clockAt(target.file, declaration.pos) > now;
  }

  /** Code that loads files as it runs finds them finished, though the clock puts them after it. */
  private isLoadedLater(steps: readonly { file: SourceFile }[], moment: Moment): boolean {
    const waveOf = ({ file }: { file: SourceFile }): number => this.timelines.get(file)?.wave ?? 0;
    return steps.some((step) => waveOf(step) > waveOf(moment));
  }

  /** The imports through which a file was first reached, starting at the entry point. */
  routeTo(file: SourceFile): Hop[] {
    const route: Hop[] = [];
    for (let hop = this.timelines.get(file)?.loadedBy; hop; hop = this.timelines.get(hop.file)?.loadedBy) {
      route.push(hop);
    }
    return route.reverse();
  }

  private begin(file: SourceFile, loadedBy?: Hop): { file: SourceFile; timeline: Timeline } {
    const timeline: Timeline = {
      started: ++this.clock,
      loads: loadsOf(this.program, file),
      resumed: [],
      loadedBy,
      wave: this.wave,
    };
    this.timelines.set(file, timeline);
    if (file.facts.problem) this.certain = false;
    return { file, timeline };
  }

  /** CommonJS forwards a name only once its re-export has run, and `export *` copies only the names there by then. */
  private isCutOffByBarrel(reexports: readonly Hop[], now: number): boolean {
    let deadline = now;
    for (const { file, request } of reexports) {
      const forwarded = this.clockAt(file, request.end);
      if (forwarded > (request.kind === 'star' ? deadline : now)) return true;
      deadline = request.kind === 'star' && forwarded > 0 ? forwarded : now;
    }
    return false;
  }

  /** Zero for a file that is not known to load, so that nothing in it is ever late. */
  private clockAt(file: SourceFile, pos: number): number {
    const timeline = this.timelines.get(file);
    if (!timeline) return 0;
    const { loads } = timeline;
    let done = timeline.resumed.length;
    while (!this.esm && done > 0 && (loads[done - 1]?.request.pos ?? pos) >= pos) done--;
    return timeline.resumed[done - 1] ?? timeline.started;
  }
}
