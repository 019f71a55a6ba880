/** A use of a name that no scope has claimed yet. */
export interface Use {
  name: string;
  effect: 'read' | 'atTopLevel' | 'inFunctions';
  /** For a change, the first property of the changed path. */
  property?: string | undefined;
  /** The namespace or enum whose block this use has just left. */
  from?: string;
}

interface Scope {
  firstUse: number;
  holdsVars: boolean;
  names: Set<string> | undefined;
  aliases?: Map<string, string>;
  /** The exported values of each namespace and enum that is declared here. */
  merged?: Map<string, Set<string>>;
}

/**
 * Finds the uses that reach the top level, in one pass. Declarations are hoisted, so a use cannot be judged where it
 * stands: it waits until its scope closes, and is dropped then if the scope declared its name.
 */
export class Scopes {
  private readonly uses: Use[] = [];
  private readonly watched = new Set<string>();
  private readonly outer: Scope[] = [];
  private current: Scope = { firstUse: 0, holdsVars: true, names: undefined };

  get atTopLevel(): boolean {
    return this.outer.length === 0;
  }

  /** Only reads of watched names are recorded. */
  watch(name: string): void {
    this.watched.add(name);
  }

  read(name: string): void {
    if (this.watched.has(name)) this.uses.push({ name, effect: 'read' });
  }

  change(use: Use): void {
    this.uses.push(use);
  }

  declare(name: string, isVar = false): void {
    const scope = isVar && !this.current.holdsVars ? this.outer.findLast((each) => each.holdsVars) : this.current;
    if (!scope) return;
    scope.names ??= new Set();
    scope.names.add(name);
  }

  /** `import name = target.x` reads its target only if the name is itself read. */
  alias(name: string, target: string): void {
    this.watch(name);
    this.current.aliases ??= new Map();
    this.current.aliases.set(name, target);
  }

  isAlias(name: string): boolean {
    return this.current.aliases?.has(name) ?? false;
  }

  open(holdsVars = false): void {
    this.outer.push(this.current);
    this.current = { firstUse: this.uses.length, holdsVars, names: undefined };
  }

  close(): void {
    this.settleMergedBlocks();
    this.followAliases();
    const { firstUse, names } = this.current;
    this.current = this.outer.pop() ?? this.current;
    if (names === undefined || firstUse === this.uses.length) return;
    for (const use of this.uses.splice(firstUse)) if (!names.has(use.name)) this.uses.push(use);
  }

  /** Closes a block of a namespace or enum. Other blocks of that name, even later ones, share its exported names. */
  closeBlockOf(owner: string, exported: readonly string[]): void {
    const { firstUse, names } = this.current;
    for (const name of exported) names?.delete(name);
    this.close();
    this.current.merged ??= new Map();
    const shared = this.current.merged.get(owner) ?? new Set();
    this.current.merged.set(owner, shared);
    for (const name of exported) shared.add(name);
    for (const use of this.uses.slice(firstUse)) use.from = owner;
  }

  /** The uses of top-level names. Globals are left out. */
  finish(): Use[] {
    this.settleMergedBlocks();
    this.followAliases();
    return this.uses.filter((use) => this.current.names?.has(use.name));
  }

  /** A change to an exported name lives on as a change to its namespace. */
  private settleMergedBlocks(): void {
    const { merged, firstUse } = this.current;
    if (merged === undefined) return;
    for (const { from, ...use } of this.uses.splice(firstUse)) {
      if (from === undefined || !merged.get(from)?.has(use.name)) this.uses.push(use);
      else if (use.effect !== 'read') this.uses.push({ name: from, effect: use.effect, property: use.name });
    }
  }

  private followAliases(): void {
    const { aliases, firstUse } = this.current;
    if (aliases === undefined) return;
    // The loop also meets the reads that it adds, which follows an alias of an alias.
    for (let index = firstUse; index < this.uses.length; index++) {
      const name = this.uses[index]?.name ?? '';
      const target = aliases.get(name);
      if (target === undefined) continue;
      aliases.delete(name);
      this.read(target);
    }
  }
}
