import type { SourceFile } from '../facts/source-file.js';
import { isLayoutFile } from '../resolve/layout/is-layout-file.js';
import { importsPackage, type Program, type Table } from '../resolve/program.js';

/** The parts of a repository whose models are built only from code that imports certain packages, however indirectly. */
const PACKAGES = new Map([
  ['angular', ['@angular']],
  ['react-router', ['react-router', 'react-router-dom', '@react-router']],
  ['schema', ['typeorm', '@mikro-orm', 'drizzle-orm']],
  ['nest', ['@nestjs', 'nest-commander', 'class-validator']],
]);

/** For each area, the positions among the files of those that belong to it. */
export const AREA_FILES: Table<Record<string, number[]>> = {
  name: 'areas',
  build(program: Program): Record<string, number[]> {
    const files = [...program.files.values()];
    // Framework mode names its route modules in strings, which no import shows.
    const namesFiles = (file: SourceFile): boolean => importsPackage(file, '@react-router/dev');
    const positionsOf = (packages: readonly string[]): number[] => {
      const users = files.filter((file) => packages.some((name) => importsPackage(file, name)));
      const members = program.withImporters(users.some(namesFiles) ? files : users);
      return files.flatMap((file, position) => (members.has(file) ? position : []));
    };
    return Object.fromEntries([...PACKAGES].map(([area, packages]) => [area, positionsOf(packages)]));
  },
};

/** What a change can reach through imports, on either side. */
export class Areas {
  private readonly touched = new Set<string>();

  constructor(
    readonly changed: ReadonlySet<string>,
    programs: readonly Program[],
  ) {
    const paths = [...changed];
    if (paths.some((path) => path.endsWith('.prisma'))) this.touched.add('schema');
    if (paths.some(isLayoutFile)) for (const area of PACKAGES.keys()) this.touched.add(area);
    const importers = new Set(
      programs
        .flatMap((program) => [...program.withImporters(paths.flatMap((path) => program.files.get(path) ?? []))])
        .map(({ path }) => path),
    );
    for (const program of programs) {
      const all = [...program.files.keys()];
      for (const [area, positions] of Object.entries(program.table(AREA_FILES))) {
        if (positions.some((position) => importers.has(all[position] ?? ''))) this.touched.add(area);
      }
    }
  }

  /** False when a category's model is certainly the same on both sides, as a front end's is after a server change. */
  touches(category: string): boolean {
    return !PACKAGES.has(category) || this.touched.has(category);
  }

  /** The same, for verifying a fix. An edit to a front end alone also spares the server's rules. */
  mayHarm(category: string): boolean {
    if (PACKAGES.has(category)) return this.touched.has(category);
    return this.touched.has('nest') || !(this.touched.has('angular') || this.touched.has('react-router'));
  }
}
