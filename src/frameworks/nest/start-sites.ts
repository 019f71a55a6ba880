import type { FunctionValue } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Expression, Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { isInTestFolder, type Program } from '../../resolve/program.js';
import { passesOn, withUsers } from '../../resolve/users.js';
import type { Root } from './model.js';

export const STARTERS = new Map<string, Root['kind']>([
  ['@nestjs/core:NestFactory.create', 'http'],
  ['@nestjs/core:NestFactory.createMicroservice', 'microservice'],
  ['@nestjs/core:NestFactory.createApplicationContext', 'context'],
  ['nest-commander:CommandFactory.run', 'context'],
  ['nest-commander:CommandFactory.runWithoutClosing', 'context'],
  ['nest-commander:CommandFactory.createWithoutRunning', 'context'],
]);

/** A call that starts an app. */
export interface StartSite {
  file: SourceFile;
  call: Node;
  /** The nodes around it, from the top-level statement inwards. */
  holder: Node[];
}

export function canStartApps(file: SourceFile): boolean {
  return !file.facts.problem && !isInTestFolder(file.path);
}

/** Where apps are started, and which code may lead there. */
export class StartSites {
  readonly all: StartSite[];
  /** The files that have a start site or use one that has, and the barrels of those. */
  readonly reaching: Set<SourceFile>;
  private readonly calls: Set<Node>;
  private readonly leading = new Map<Node, boolean>();

  constructor(private readonly program: Program) {
    this.all = [...program.files.values()].filter(canStartApps).flatMap((file) => sitesIn(program, file));
    this.calls = new Set(this.all.map(({ call }) => call));
    this.reaching = withUsers(
      program,
      this.all.map(({ file }) => file),
    );
    for (const file of this.reaching) {
      for (const importer of program.importersOf(file))
        if (passesOn(program, importer).includes(file)) this.reaching.add(importer);
    }
  }

  functionMayStart({ node, scope, home }: FunctionValue): boolean {
    // A method can reach its siblings through `this`, and an inner function its outer one's other functions.
    const outer = scope.file.facts.statements.find(({ pos, end }) => pos <= node.pos && node.pos < end);
    return this.mayStart(scope.file, home?.owner.node ?? (scope.parent?.parent && outer) ?? node);
  }

  /** Whether some code holds a start site, or names a declaration or loads a file that may lead to one. */
  mayStart(file: SourceFile, root: Node): boolean {
    if (!this.reaching.has(file)) return false;
    let leads = this.leading.get(root);
    if (leads !== undefined) return leads;
    this.leading.set(root, false);
    leads = file.facts.requests.some(({ kind, specifier, pos }) => {
      const isInside = (kind === 'dynamic' || kind === 'require') && root.pos <= pos && pos < root.end;
      const loaded = isInside ? this.program.importedFile(file, specifier) : undefined;
      return loaded && this.reaching.has(loaded);
    });
    walk(file, root, (node) => {
      leads ||= this.calls.has(node) || (node.kind === 'identifier' && this.nameMayStart(file, node.name));
      return !leads;
    });
    this.leading.set(root, leads);
    return leads;
  }

  private nameMayStart(file: SourceFile, name: string): boolean {
    const target = this.program.symbols.lookUp(file, name);
    if (target?.kind === 'namespace') return this.reaching.has(target.file);
    return target?.kind === 'declared' && target.declarations.some((node) => this.mayStart(target.file, node));
  }
}

function pathOf(node: Expression): string[] | undefined {
  if (node.kind === 'identifier') return [node.name];
  if (node.kind !== 'member' || typeof node.key !== 'string') return undefined;
  return pathOf(node.object)?.concat(node.key);
}

function sitesIn(program: Program, file: SourceFile): StartSite[] {
  const mentionsFactory = file.facts.requests.some(
    ({ specifier, bindings, kind }) =>
      bindings.some(({ imported }) => imported === 'NestFactory' || imported === 'CommandFactory') ||
      (specifier === '@nestjs/core' && (kind !== 'import' || bindings.some(({ imported }) => imported === '*'))),
  );
  const sites: StartSite[] = [];
  if (!mentionsFactory) return sites;
  walk(file, file.facts.statements, (node, ancestors) => {
    const path = node.kind === 'call' ? pathOf(node.callee) : undefined;
    if (!path) return;
    const target = program.symbols.lookUpPath(file, path)?.target;
    // A factory from `require` or `import()` is a local name, so it is recognised by its spelling and then run.
    const spelt = `@nestjs/core:${path.slice(-2).join('.')}`;
    const id = target?.kind === 'external' ? `${target.package}:${target.path.join('.')}` : spelt;
    if (STARTERS.has(id)) sites.push({ file, call: node, holder: [...ancestors] });
  });
  return sites;
}
