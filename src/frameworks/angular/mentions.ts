import type { FileFacts } from '../../facts/file-facts.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { ClassNode, Expression, Node, Spread } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import type { Token } from '../tokens.js';

const OPENERS = new Set(['open', 'openFromComponent', 'createComponent', 'ComponentPortal']);
const INJECTOR_MAKERS = /^(Injector|createEnvironmentInjector|createNgModule)$/;

// Base and head share the facts of every unchanged file, and so these.
const listedByFile = new WeakMap<FileFacts, Set<string>>();
const openedByClass = new WeakMap<ClassNode, Opening[]>();

export function lastNameOf(node: Node): string | undefined {
  if (node.kind === 'identifier') return node.name;
  return node.kind === 'member' && typeof node.key === 'string' ? node.key : undefined;
}

export function angularFiles(program: Program): SourceFile[] {
  return [...program.files.values()].filter((file) => !file.facts.problem && importsPackage(file, '@angular'));
}

export interface Opening {
  component: Expression;
  /** The name of the service that opens it, when its options name no injector or place. */
  plainlyBy: string | undefined;
}

function mayPlace(options: Expression | Spread | undefined): boolean {
  if (options?.kind !== 'object') return options !== undefined;
  return options.properties.some(
    (entry) =>
      entry.kind === 'spread' || typeof entry.key !== 'string' || /^(injector|viewContainerRef)$/.test(entry.key),
  );
}

/** What the class injects as `dialog`, given `this.dialog.open`. */
function serviceBehind(callee: Expression, { members }: ClassNode): string | undefined {
  const receiver = callee.kind === 'member' ? callee.object : undefined;
  if (receiver?.kind !== 'member' || receiver.object.kind !== 'this') return undefined;
  for (const member of members) {
    if (member.kind === 'field' && member.key === receiver.key && member.initializer?.kind === 'call') {
      const [token] = member.initializer.args;
      return token && lastNameOf(token);
    }
    const parameters = member.kind === 'method' && member.role === 'constructor' ? member.value.parameters : [];
    const type = parameters.find(({ target }) => lastNameOf(target) === receiver.key)?.type;
    if (type?.form === 'reference') return type.name[0];
  }
  return undefined;
}

/** What a class passes to `dialog.open`, `createComponent` and the like. */
export function openedBy(file: SourceFile, type: ClassNode): Opening[] {
  const known = openedByClass.get(type);
  if (known) return known;
  const opened: Opening[] = [];
  walk(file, type.members, (node) => {
    if (node.kind !== 'call' && node.kind !== 'new') return;
    const [component, options] = node.args;
    if (component?.kind !== 'identifier' || !OPENERS.has(lastNameOf(node.callee) ?? '')) return;
    opened.push({ component, plainlyBy: mayPlace(options) ? undefined : serviceBehind(node.callee, type) });
  });
  openedByClass.set(type, opened);
  return opened;
}

/** The names and strings that a file writes where a provider's token could stand. */
function listedIn(file: SourceFile): Set<string> {
  const known = listedByFile.get(file.facts);
  if (known) return known;
  const listed = new Set<string>();
  walk(file, file.facts.statements, (node) => {
    if (node.kind === 'property' && (node.key === 'deps' || node.key === 'imports')) return false;
    if (node.kind === 'array') for (const entry of node.elements) listed.add(lastNameOf(entry) ?? '');
    if (node.kind === 'property' && node.key === 'provide') {
      listed.add(node.value.kind === 'literal' ? String(node.value.value) : (lastNameOf(node.value) ?? ''));
    }
    return true;
  });
  listedByFile.set(file.facts, listed);
  return listed;
}

function namesListedIn(program: Program, files: readonly SourceFile[]): Set<string> {
  const names = new Set<string>();
  for (const file of files) {
    for (const name of listedIn(file)) {
      const target = program.symbols.lookUp(file, name);
      names.add(name).add(target?.kind === 'declared' ? target.name : name);
    }
  }
  return names;
}

function listedAnywhere(program: Program): Set<string> {
  return namesListedIn(program, program.derive(angularFiles));
}

function listedBesideInjectors(program: Program): Set<string> {
  const makesInjectors = ({ facts }: SourceFile): boolean =>
    facts.requests.some(({ bindings }) => bindings.some(({ imported }) => INJECTOR_MAKERS.test(imported)));
  const names = new Set<string>();
  for (const file of program.derive(angularFiles).filter(makesInjectors)) {
    let makes = false;
    walk(file, file.facts.statements, (node) => {
      if (node.kind !== 'call') return;
      const { callee } = node;
      const isCreate = callee.kind === 'member' && callee.key === 'create';
      makes ||= INJECTOR_MAKERS.test(lastNameOf(isCreate ? callee.object : callee) ?? '');
    });
    if (makes) for (const name of namesListedIn(program, [file])) names.add(name);
  }
  return names;
}

/** Whether any list of the repository may provide a token. Going by names errs towards yes. */
export function mayBeListed(program: Program, { name, value }: Token): boolean {
  const isStaticField = value.kind === 'external-call' && !program.symbols.lookUp(value.site.file, name);
  return isStaticField || program.derive(listedAnywhere).has(name);
}

/** Whether an injector that the repository makes by hand may provide a token. */
export function mayBeHandMade(program: Program, { name }: Token): boolean {
  return program.derive(listedBesideInjectors).has(name);
}
