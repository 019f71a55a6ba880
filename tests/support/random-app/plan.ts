/** What to write. A plan says nothing about whether the app boots. */
export interface Plan {
  /** Decides the order and the spelling of import lines. */
  importKey: string;
  tsconfig: 'none' | 'strict' | 'loose';
  /** A module comes after those that it imports, until an edit says otherwise. */
  modules: ModulePlan[];
  roots: Root[];
  nextId: number;
}

export const ROOT_STYLES = ['await', 'chained', 'context', 'lazy', 'helper'] as const;

export interface Root {
  module: ModulePlan;
  style: (typeof ROOT_STYLES)[number];
}

export const LIST_STYLES = [
  'literal',
  'spread',
  'push',
  'concat',
  'filter',
  'function',
  'values',
  'reduce',
  'map',
  'conditional',
] as const;

export interface ModulePlan {
  name: string;
  folder: string;
  form: 'static' | 'inherited' | 'dynamic' | 'async' | 'builder' | 'package';
  /** How a package's module is written in `imports`. */
  expression?: string;
  global: boolean;
  layout: 'split' | 'grouped' | 'single';
  importsOwnBarrel: boolean;
  listStyle: (typeof LIST_STYLES)[number];
  imports: Import[];
  /** Entries of `imports` that are no module. */
  strayImports: string[];
  providers: Provider[];
  exports: Token[];
  consumers: Consumer[];
  /** Of the module's own class. */
  dependencies: Dependency[];
}

export interface Import {
  target: ModulePlan;
  /** `bare` leaves out the call that configures a dynamic module. */
  style: 'plain' | 'forwardRef' | 'bare';
  reexported: boolean;
}

export const VALUE_TOKEN_KINDS = [
  'abstract',
  'string',
  'literal',
  'symbol',
  'symbolFor',
  'enum',
  'constEnum',
  'member',
  'static',
  'template',
  'function',
] as const;

export interface Token {
  name: string;
  kind: 'class' | (typeof VALUE_TOKEN_KINDS)[number];
  inModuleFile?: boolean;
}

export interface Provider {
  token: Token;
  use: 'class' | 'useClass' | 'useValue' | 'useFactory' | 'useExisting';
  className: string;
  dependencies: Dependency[];
  scope?: 'REQUEST' | 'TRANSIENT';
  /** The constructor is a base class's. */
  inherits: boolean;
  /** False when it is declared and left out of `providers`. */
  listed: boolean;
  /** An earlier entry for the same token, which could not be built. */
  replacesBrokenEntry: boolean;
}

export const ROLES = [
  'controller',
  'guard',
  'composedGuard',
  'mixinGuard',
  'appGuard',
  'interceptor',
  'filter',
  'pipe',
  'middleware',
  'gateway',
] as const;

export interface Consumer {
  className: string;
  role: (typeof ROLES)[number];
  dependencies: Dependency[];
}

export const EXPLICIT_STYLES = ['inject', 'wrapper', 'functionWrapper', 'property', 'forwardRef'] as const;
/** Types that look like the class and may not be emitted as it. */
export const BLURRED_STYLES = ['typeOnly', 'union', 'alias'] as const;

export interface Dependency {
  token: Token;
  style: 'type' | (typeof EXPLICIT_STYLES)[number] | (typeof BLURRED_STYLES)[number];
  optional: boolean;
}

export function isClassToken(token: Token): boolean {
  return token.kind === 'class' || token.kind === 'abstract';
}

export function ownModules(plan: Plan): ModulePlan[] {
  return plan.modules.filter((module) => module.form !== 'package');
}
