import type { FunctionBodies, LocalExport, ModuleRequest } from '../file-facts.js';
import { MAX_SYNTAX_DEPTH } from '../limits.js';
import { skipTrivia, type TS } from './compiler.js';
import { Scopes } from './scopes.js';

/** The state of one pass over one file. */
export class Lowering {
  readonly scopes = new Scopes();
  readonly requests: ModuleRequest[] = [];
  readonly exports: LocalExport[] = [];
  readonly bodies: FunctionBodies = [];
  /** Changes made through `this` in static members, which no local name can shadow. */
  readonly staticChanges = { atTopLevel: new Set<string>(), inFunctions: new Set<string>() };
  inFunction = false;
  hasInnerClass = false;
  /** In code that does not run as the file loads: a function or an instance field. */
  runsLater = false;
  ambient: boolean;
  /** The top-level class that `this` stands for here. */
  thisClass: string | undefined;
  tooDeepAt: number | undefined;
  private depth = 0;
  private readonly text: string;

  constructor(source: TS.SourceFile) {
    this.text = source.text;
    this.ambient = source.isDeclarationFile;
  }

  /** A node's first character, or its first after `from`. Plain white space is skipped without the compiler's help. */
  start(node: TS.Node, from: number = node.pos): number {
    for (let pos = from; pos < node.end; pos++) {
      const code = this.text.charCodeAt(pos);
      if (code <= 0x20) continue;
      return code === 0x2f || code === 0x23 || code > 0x7e ? Math.min(skipTrivia(this.text, pos), node.end) : pos;
    }
    return node.end;
  }

  /** Goes one level down, unless that passes the limit. Pair a `true` with `ascend`. */
  descend(node: TS.Node, cost: number): boolean {
    if (this.depth + cost > MAX_SYNTAX_DEPTH) {
      this.tooDeepAt ??= this.start(node);
      return false;
    }
    this.depth += cost;
    return true;
  }

  ascend(cost: number): void {
    this.depth -= cost;
  }

  /** Ambient code is never emitted, so it reads nothing. */
  read(name: string): void {
    if (!this.ambient) this.scopes.read(name);
  }
}
