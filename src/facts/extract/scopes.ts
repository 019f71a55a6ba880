/** A use of a name that no scope has claimed yet. */
export interface Use {
  name: string;
  effect: 'read' | 'atTopLevel' | 'inFunctions';
  /** For a change, the first property of the changed path. */
  property?: string | undefined;
}

interface Scope {
  firstUse: number;
  holdsVars: boolean;
  names: Set<string> | undefined;
  aliases: Map<string, string> | undefined;
}

/**
 * Finds the uses that reach the top level, in one pass. Declarations are hoisted, so a use cannot be judged where it
 * stands: it waits until its scope closes, and is dropped then if the scope declared its name.
 */
export class Scopes {
  private readonly uses: Use[] = [];
  private readonly watched = new Set<string>();
  private readonly outer: Scope[] = [];
  private current: Scope = { firstUse: 0, holdsVars: true, names: undefined, aliases: undefined };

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
    this.current = { firstUse: this.uses.length, holdsVars, names: undefined, aliases: undefined };
  }

  /** A change to a name of a namespace lives on as a change to that namespace. */
  close(namespace?: string): void {
    this.followAliases();
    const { firstUse, names } = this.current;
    this.current = this.outer.pop() ?? this.current;
    if (names === undefined || firstUse === this.uses.length) return;
    for (const use of this.uses.splice(firstUse)) {
      if (!names.has(use.name)) this.uses.push(use);
      else if (namespace !== undefined && use.effect !== 'read') {
        this.uses.push({ name: namespace, effect: use.effect, property: use.name });
      }
    }
  }

  /** The uses of top-level names. Globals are left out. */
  finish(): Use[] {
    this.followAliases();
    return this.uses.filter((use) => this.current.names?.has(use.name));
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
