/** Where an import specifier leads. */
export type Resolution =
  /** A file of the snapshot. */
  | { kind: 'file'; path: string }
  /** A third-party package or a Node built-in (without `node:`). `subpath` is empty or starts with a slash. */
  | { kind: 'package'; name: string; subpath: string }
  /** Code of the repository that the snapshot lacks: generated, ignored, in a submodule, or simply missing. */
  | { kind: 'absent' };

/** How the compiler treats a file. An option is `undefined` when the repository does not settle it. */
export interface CompilerSettings {
  /** The tsconfig that the settings come from. */
  tsconfig: string | undefined;
  emitDecoratorMetadata: boolean | undefined;
  strictNullChecks: boolean | undefined;
  isolatedModules: boolean;
  /** `verbatimModuleSyntax` and its forerunners: an import stays even when nothing reads it. */
  keepsUnusedImports: boolean;
  moduleSystem: 'commonjs' | 'esm';
}

export interface Version {
  major: number;
  minor: number;
  patch: number;
}

/** What a snapshot's tsconfig and package.json files say about its source files. */
export interface Layout {
  resolve(specifier: string, fromPath: string): Resolution;
  settingsOf(path: string): CompilerSettings;
  /** The lowest version that the nearest package.json naming this dependency allows. */
  lowestVersionOf(dependency: string, fromPath: string): Version | undefined;
  majorVersionOf(dependency: string, fromPath: string): number | undefined;
  /** The folder of the nearest package.json or Nx project.json; empty for the root. */
  packageRootOf(path: string): string;
  /** Layout files that were needed and could not be read. */
  problems(): { file: string; line: number; reason: string }[];
}
