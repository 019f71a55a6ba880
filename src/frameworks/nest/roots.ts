import { invoke } from '../../evaluate/calls.js';
import { anyInstanceOf } from '../../evaluate/classes.js';
import { Evaluator, type Library } from '../../evaluate/evaluator.js';
import { derived, item, type Native, type Recorder, UNDEFINED, type Value } from '../../evaluate/value.js';
import type { Site, SourceFile } from '../../facts/source-file.js';
import type { Expression, Node, Statement } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { LoadOrder } from '../../resolve/load-order.js';
import { isInTestFolder, type Program } from '../../resolve/program.js';
import { declarationsIn, isDeclaration } from '../../resolve/symbols.js';
import type { Root } from './model.js';
import { NEST_LIBRARY } from './packages/index.js';

const STARTERS = new Map<string, Root['kind']>([
  ['@nestjs/core:NestFactory.create', 'http'],
  ['@nestjs/core:NestFactory.createMicroservice', 'microservice'],
  ['@nestjs/core:NestFactory.createApplicationContext', 'context'],
  ['nest-commander:CommandFactory.run', 'context'],
  ['nest-commander:CommandFactory.runWithoutClosing', 'context'],
  ['nest-commander:CommandFactory.createWithoutRunning', 'context'],
]);

/** Finds each app by running the files that nothing imports, which is how it starts in production. */
export function findRoots(program: Program): Root[] {
  const starters = [...program.files.values()].filter((file) => isCandidate(file) && startSites(program, file).length);
  const entries = [...program.withImporters(starters)].filter(
    (file) =>
      isCandidate(file) && file.facts.statements.some(callsSomething) && !program.importersOf(file).some(isCandidate),
  );
  const roots = entries.flatMap((entry) => rootsFrom(program, entry, true, (evaluator) => runEntry(evaluator, entry)));

  // Handlers that a platform calls, and files that are both imported and run, are started by no entry point.
  for (const file of starters) {
    for (const { span, holder } of startSites(program, file)) {
      const isAt = ({ site }: Root): boolean => site.file === file && site.span.pos === span.pos;
      if (roots.some(isAt)) continue;
      const ordered = !program.importersOf(file).some(isCandidate);
      const found = rootsFrom(program, file, ordered, (evaluator) => runHolder(evaluator, { file, span }, holder));
      roots.push(...found.filter(isAt));
    }
  }
  return roots;
}

function isCandidate(file: SourceFile): boolean {
  return !file.facts.problem && !isInTestFolder(file.path);
}

function callsSomething(statement: Statement): boolean {
  if (statement.kind !== 'variable') return !isDeclaration(statement);
  return statement.initializer?.kind === 'call' || statement.initializer?.kind === 'await';
}

function pathOf(node: Expression): string[] | undefined {
  if (node.kind === 'identifier') return [node.name];
  const owner = node.kind === 'member' && typeof node.key === 'string' ? pathOf(node.object) : undefined;
  return owner && node.kind === 'member' ? [...owner, String(node.key)] : undefined;
}

/** Each call that starts an app, with the nodes around it from the top-level statement inwards. */
function startSites(program: Program, file: SourceFile): { span: Node; holder: Node[] }[] {
  const mentionsFactory = file.facts.requests.some(
    ({ specifier, bindings, kind }) =>
      bindings.some(({ imported }) => imported === 'NestFactory' || imported === 'CommandFactory') ||
      (specifier === '@nestjs/core' && (kind !== 'import' || bindings.some(({ imported }) => imported === '*'))),
  );
  const sites: { span: Node; holder: Node[] }[] = [];
  if (!mentionsFactory) return sites;
  walk(file, file.facts.statements, (node, ancestors) => {
    const path = node.kind === 'call' ? pathOf(node.callee) : undefined;
    if (!path) return;
    const target = program.symbols.lookUpPath(file, path)?.target;
    // A factory from `require` or `import()` is a local name, so it is recognised by its spelling and then run.
    const id =
      target?.kind === 'external'
        ? `${target.package}:${target.path.join('.')}`
        : `@nestjs/core:${path.slice(-2).join('.')}`;
    if (STARTERS.has(id)) sites.push({ span: node, holder: [...ancestors] });
  });
  return sites;
}

function rootsFrom(program: Program, entry: SourceFile, ordered: boolean, run: (evaluator: Evaluator) => void): Root[] {
  const roots: Root[] = [];
  const start =
    (kind: Root['kind']): Native =>
    ({ evaluator, args: [module = UNDEFINED], site }) => {
      const app: Recorder = { kind: 'recorder', calls: [], fluent: false };
      roots.push({ entry, evaluator, module, site, when: evaluator.when, kind, calls: app.calls });
      return app;
    };
  const library: Library = {
    ...NEST_LIBRARY,
    behaviour: (id) => {
      const kind = STARTERS.get(id);
      return kind ? start(kind) : NEST_LIBRARY.behaviour?.(id);
    },
  };
  const order = new LoadOrder(program, entry);
  order.certain &&= ordered;
  run(new Evaluator(program, library, order));
  return [...roots];
}

function runEntry(evaluator: Evaluator, entry: SourceFile): void {
  evaluator.topLevelOf(entry).run(true);
}

/** Runs the top-level function or method that holds a start site, with unknown arguments. */
function runHolder(evaluator: Evaluator, site: Site, holder: readonly Node[]): void {
  const { file } = site;
  const [statement] = holder;
  const [name] = declarationsIn(file.facts.statements.filter((candidate) => candidate === statement)).keys();
  runEntry(evaluator, file);
  if (name === undefined) return;
  const owner = evaluator.valueOf(file, name);
  const method = holder.find((node) => node.kind === 'method' || node.kind === 'property');
  let self: Value = UNDEFINED;
  let callee = owner;
  if (method && typeof method.key === 'string' && (owner.kind === 'class' || owner.kind === 'object')) {
    self = owner.kind === 'class' && !('static' in method) ? anyInstanceOf(owner) : owner;
    callee = evaluator.member(self, method.key);
  }
  evaluator.guarded(undefined, () => {
    evaluator.exploring = true;
    return invoke(evaluator, callee, [{ ...item(derived([])), many: true }], self, site);
  });
}
