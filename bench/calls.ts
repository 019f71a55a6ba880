import { realpathSync } from 'node:fs';
import { Command } from 'commander';
import { ts } from 'ts-morph';
import { repositoryCacheDirectory } from '../src/cache/cache-directory.js';
import { openFactsCache } from '../src/cache/facts-cache.js';
import { callGraphOf, type Edge } from '../src/calls/call-graph.js';
import type { Callable } from '../src/calls/callables.js';
import { callersOf } from '../src/calls/callers.js';
import { frameOf } from '../src/calls/entrances.js';
import { FactsStore } from '../src/facts/facts-store.js';
import type { SourceFile } from '../src/facts/source-file.js';
import { importsPackage, isInTestFolder, type Program } from '../src/resolve/program.js';
import { loadProgram } from '../src/review/load-program.js';
import { unguardedEndpoints } from '../src/rules/security/require-guards-on-endpoints.js';
import { CHECK_OPTIONS, propagates, reachesCheck, visitsFrom } from '../src/rules/security/shared/checks.js';
import { gitSnapshot } from '../src/source/git-snapshot.js';

const SHOWN = 15;
const THROUGH_INJECTION = new Set(['binding', 'type', 'implementation', 'name-prefix']);

const command = new Command('calls')
  .description("Compares the call graph of a commit's Nest code with TypeScript's checker. It fetches nothing.")
  .argument('<repository>', 'a clone, bare or not')
  .argument('[rev]', 'commit', 'HEAD')
  .parse();
const [repository = '', revision = 'HEAD'] = command.args;

const cache = openFactsCache(repositoryCacheDirectory(realpathSync(repository)));
const program = await loadProgram(gitSnapshot(repository, revision), new FactsStore(cache));
cache.flush();
const graph = callGraphOf(program);
const files = [...program.files.values()].filter(
  (file) => importsPackage(file, '@nestjs') && !isInTestFolder(file.path),
);
const compiled = compile(program, files);
const checker = compiled.getTypeChecker();

const tally = { calls: 0, resolved: 0, edges: 0, agreeing: 0, inPackages: 0, foundBackwards: 0 };
const faults: string[] = [];
let allEdges = 0;
let plainEdges = 0;
for (const file of files) compare(file);

const open = [...unguardedEndpoints(program).values()].flatMap((endpoint) => frameOf(program, endpoint) ?? []);
const unguarded = (follows: (edge: Edge) => boolean) =>
  open.filter((frame) => !reachesCheck(program, visitsFrom(program, frame, follows), CHECK_OPTIONS)).length;
const share = (part: number, whole: number) =>
  `${part} of ${whole} (${((100 * part) / Math.max(whole, 1)).toFixed(2)}%)`;

console.log(`Calls on injected members, resolved: ${share(tally.resolved, tally.calls)}`);
console.log(`  left out, since the method is inherited from a package: ${tally.inPackages}`);
console.log(`Edges that agree with the checker: ${share(tally.agreeing, tally.edges)}`);
console.log(`Edges also found when looking for callers: ${share(tally.foundBackwards, tally.edges)}`);
console.log(`All edges: ${allEdges} with DI-aware resolution, ${plainEdges} without`);
console.log(
  `Unguarded endpoints: ${unguarded(propagates)} with DI-aware resolution, ` +
    `${unguarded((edge) => propagates(edge) && !THROUGH_INJECTION.has(edge.to.via))} without`,
);
for (const fault of faults.slice(0, SHOWN)) console.log(`  ${fault.replace(/\p{Cc}/gu, ' ')}`);
if (tally.calls === 0 || tally.resolved < 0.98 * tally.calls || tally.agreeing < 0.995 * tally.edges)
  process.exitCode = 1;

/** Packages are not installed, so their types are `any`. Import specifiers are resolved by wirecheck's own layout. */
function compile({ snapshot, layout }: Program, roots: SourceFile[]) {
  const options = {
    noLib: true,
    allowJs: true,
    types: [],
    target: ts.ScriptTarget.ESNext,
    experimentalDecorators: true,
  };
  const texts = new Map(
    [...snapshot.readMany([...program.files.keys()])].map(([path, content]) => [
      `/${path}`,
      'text' in content ? content.text : '',
    ]),
  );
  return ts.createProgram(
    roots.map(({ path }) => `/${path}`),
    options,
    {
      getSourceFile: (name) => ts.createSourceFile(name, texts.get(name) ?? '', ts.ScriptTarget.ESNext, true),
      resolveModuleNameLiterals: (literals, from) =>
        literals.map(({ text }) => {
          const found = layout.resolve(text, from.slice(1));
          const isCode = found.kind === 'file' && program.files.has(found.path);
          return { resolvedModule: isCode ? { resolvedFileName: `/${found.path}`, extension: '.ts' } : undefined };
        }),
      fileExists: (name) => snapshot.files.has(name.slice(1)),
      readFile: () => undefined,
      writeFile: () => {},
      getDefaultLibFileName: () => 'lib.d.ts',
      getCurrentDirectory: () => '/',
      getCanonicalFileName: (name) => name,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
    },
  );
}

function compare(file: SourceFile) {
  const edges = graph.callablesIn(file).flatMap((callable) => graph.edgesFrom({ callable, self: callable.owner }));
  allEdges += edges.length;
  plainEdges += edges.filter(({ to }) => !THROUGH_INJECTION.has(to.via)).length;
  const visit = (node: ts.Node) => {
    if (ts.isCallExpression(node)) {
      judge(
        node,
        edges.filter(({ site }) => site.span.end === node.end && site.use !== 'passed'),
        file,
      );
    }
    ts.forEachChild(node, visit);
  };
  const source = compiled.getSourceFile(`/${file.path}`);
  if (source) visit(source);
}

/** The checker alone decides which calls count: `this.member.method()`, on an injected member of a type that it sees. */
function judge(call: ts.CallExpression, edges: Edge[], file: SourceFile) {
  if (!ts.isPropertyAccessExpression(call.expression)) return;
  const { expression, name } = call.expression;
  const receiver = ts.isNonNullExpression(expression) ? expression.expression : expression;
  if (!ts.isPropertyAccessExpression(receiver) || receiver.expression.kind !== ts.SyntaxKind.ThisKeyword) return;
  if (!checker.getSymbolAtLocation(receiver.name)?.declarations?.some(isInjected)) return;
  const type = checker.getNonNullableType(checker.getTypeAtLocation(receiver));
  if (!type.getSymbol()?.declarations?.some((node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node))) return;
  const declarations = type.getProperty(name.text)?.declarations ?? [];
  if (declarations.length === 0) {
    tally.inPackages++;
    return;
  }
  const { line } = call.getSourceFile().getLineAndCharacterOfPosition(call.getStart());
  const place = `${file.path}:${line + 1} ${call.expression.getText().replace(/\s+/g, '')}`;
  tally.calls++;
  if (edges.length > 0) tally.resolved++;
  else faults.push(`unresolved: ${place}`);
  for (const { to, site } of edges) {
    tally.edges++;
    if (agrees(to.callable, to.self?.key, name.text, declarations, type)) tally.agreeing++;
    else faults.push(`disagrees: ${place} -> ${to.callable.id} (${to.via})`);
    if (callersOf(program, to).some((edge) => edge.site === site)) tally.foundBackwards++;
    else faults.push(`not found as a caller: ${place}`);
  }
}

function isInjected(declaration: ts.Declaration) {
  if (ts.isParameter(declaration)) return true;
  const decorators = ts.isPropertyDeclaration(declaration) ? ts.getDecorators(declaration) : undefined;
  return decorators?.some((decorator) => decorator.getText().startsWith('@Inject')) ?? false;
}

/** The callee is the checker's declaration, or the method of that name in a class that is of the receiver's type. */
function agrees(
  callee: Callable,
  selfKey: string | undefined,
  name: string,
  declarations: ts.Declaration[],
  type: ts.Type,
) {
  const isCallee = (node: ts.Node) =>
    node.getSourceFile().fileName === `/${callee.file.path}` && node.end === callee.span.end;
  if (declarations.some(isCallee)) return true;
  const [path, className] = selfKey?.split(':') ?? [];
  const built = compiled
    .getSourceFile(`/${path}`)
    ?.statements.find((node) => ts.isClassDeclaration(node) && node.name?.text === className);
  if (!built) return false;
  const builtType = checker.getTypeAtLocation(built);
  const isImplementation = builtType.getProperty(name)?.declarations?.some(isCallee) ?? false;
  return isImplementation && (derivesFrom(builtType, type) || checker.isTypeAssignableTo(builtType, type));
}

function derivesFrom(type: ts.Type, ancestor: ts.Type, seen = new Set<ts.Symbol | undefined>()): boolean {
  const symbol = type.getSymbol();
  if (symbol === ancestor.getSymbol()) return true;
  if (seen.has(symbol)) return false;
  seen.add(symbol);
  return (symbol?.declarations ?? [])
    .flatMap((node) => (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : []))
    .flatMap(({ types }) => types)
    .some((parent) => derivesFrom(checker.getTypeAtLocation(parent), ancestor, seen));
}
