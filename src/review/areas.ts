import type { SourceFile } from '../facts/source-file.js';
import { isLayoutFile } from '../resolve/layout/is-layout-file.js';
import { importsPackage, type Program } from '../resolve/program.js';
import { withUsers } from '../resolve/users.js';

/** The categories whose models are built only from code that imports certain packages, however indirectly. */
const PACKAGES = new Map([
  ['angular', ['@angular']],
  ['react-router', ['react-router', 'react-router-dom', '@react-router']],
  ['schema', ['typeorm', '@mikro-orm', 'drizzle-orm']],
]);

/** What a change can reach through imports, on either side. */
export class Areas {
  private readonly everything: boolean;
  private readonly importers = new Set<string>();
  private readonly users = new Set<string>();
  private readonly touched = new Map<string, boolean>();

  constructor(
    readonly changed: ReadonlySet<string>,
    private readonly programs: readonly Program[],
  ) {
    this.everything = [...changed].some(isLayoutFile);
    for (const program of programs) {
      const files = [...changed].flatMap((path) => program.files.get(path) ?? []);
      for (const { path } of program.withImporters(files)) this.importers.add(path);
      for (const { path } of withUsers(program, files)) this.users.add(path);
    }
  }

  /** Whether the names that a file imports lead to a changed one. */
  isLinked(path: string): boolean {
    return this.everything || this.users.has(path);
  }

  /** False when a category's model is certainly the same on both sides, as a front end's is after a server change. */
  touches(category: string): boolean {
    const packages = PACKAGES.get(category);
    if (!packages || this.everything) return true;
    if (category === 'schema' && [...this.changed].some((path) => path.endsWith('.prisma'))) return true;
    const touched = this.touched.get(category) ?? this.programs.some((program) => this.meets(program, packages));
    this.touched.set(category, touched);
    return touched;
  }

  private meets(program: Program, packages: readonly string[]): boolean {
    const users = [...program.files.values()].filter((file) => packages.some((name) => importsPackage(file, name)));
    // Framework mode names its route modules in strings, which no import shows.
    const namesFiles = (file: SourceFile): boolean => importsPackage(file, '@react-router/dev');
    return users.some(namesFiles) || [...program.withImporters(users)].some(({ path }) => this.importers.has(path));
  }
}
