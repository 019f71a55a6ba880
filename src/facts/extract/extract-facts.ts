import { emptyFacts } from '../empty-facts.js';
import type { FileFacts, FunctionBodies } from '../file-facts.js';
import type { Statement } from '../syntax.js';
import { type SyntaxKind, syntaxKindOf } from '../syntax-kind.js';
import { CommonJs } from './commonjs.js';
import { type TS, ts } from './compiler.js';
import { declaredNames } from './declarations.js';
import { findDirectives } from './directives.js';
import { exportValue, noteExportedDeclaration, noteExportList } from './exports.js';
import { noteImport } from './imports.js';
import { Lowering } from './lowering.js';
import { pathOf } from './mutations.js';
import { exportsImplicitly, isExported, registerAliases } from './namespaces.js';
import { type Parsed, ParserWorkError, parse } from './parse.js';
import { lowerStatement } from './statements.js';

export interface Extracted {
  facts: FileFacts;
  bodies: FunctionBodies;
}

const TOO_DEEP = 'nested deeper than the syntax depth limit';

/** Never throws for any text: what cannot be read sets `facts.problem`. Only the extension of `path` matters. */
export function extractFacts(path: string, text: string): Extracted {
  const kind = syntaxKindOf(path);
  let source: Parsed;
  try {
    source = parse(kind, text);
  } catch (error) {
    return { facts: emptyFacts(reasonFor(error), lineLengthsOf(text)), bodies: [] };
  }
  const cx = new Lowering(source);
  const statements = lowerTopLevel(cx, source, kind);
  const facts: FileFacts = {
    requests: cx.requests.sort((a, b) => a.pos - b.pos),
    exports: cx.exports,
    statements,
    declaredNames: [...new Set(statements.flatMap(declaredNames))],
    hasTopLevelClass: statements.some((node) => node.kind === 'declaration' && node.value.kind === 'class'),
    mutations: settleUses(cx),
    directives: findDirectives(source),
    lineLengths: lineLengthsOf(text),
  };
  if (cx.hasInnerClass) facts.hasInnerClass = true;
  const [error] = source.parseDiagnostics;
  if (error) {
    const message = ts.flattenDiagnosticMessageText(error.messageText, ' ');
    facts.problem = { pos: error.start, reason: `syntax error: ${message}` };
  } else if (cx.tooDeepAt !== undefined) {
    facts.problem = { pos: cx.tooDeepAt, reason: TOO_DEEP };
  }
  return { facts, bodies: cx.bodies };
}

function reasonFor(error: unknown): string {
  if (error instanceof ParserWorkError) return 'too ambiguous to parse within the parser work limit';
  return error instanceof RangeError ? TOO_DEEP : 'not readable by the TypeScript parser';
}

function lowerTopLevel(cx: Lowering, source: TS.SourceFile, kind: SyntaxKind): Statement[] {
  const { statements } = source;
  // Imports are hoisted, so all of them must be known before the first read.
  for (const node of statements) noteImport(cx, node);
  registerAliases(cx, statements);
  const commonJs = kind === 'js' ? new CommonJs(cx, statements) : undefined;
  const exportsAll = ts.isExternalModule(source) && exportsImplicitly(cx, statements);

  const out: Statement[] = [];
  for (const node of statements) {
    if (ts.isImportDeclaration(node) || commonJs?.lower(node, out)) continue;
    if (ts.isExportDeclaration(node)) noteExportList(cx, node);
    else if (ts.isExportAssignment(node)) {
      const entry = exportValue(cx, node, node.expression, { exported: 'default', holder: 'default' }, out);
      if (node.isExportEquals) entry.wholeModule = true;
    } else {
      const first = out.length;
      lowerStatement(cx, node, out);
      if (isExported(node) || (exportsAll && !ts.isImportEqualsDeclaration(node))) {
        noteExportedDeclaration(cx, node, out.slice(first));
      }
    }
  }
  // An exported alias is emitted, so it reads its target.
  for (const { local, typeOnly } of cx.exports) if (!typeOnly && cx.scopes.isAlias(local)) cx.read(local);
  return out;
}

/** Marks the imports that are read, and lists the top-level names that are changed. */
function settleUses(cx: Lowering): FileFacts['mutations'] {
  const read = new Set<string>();
  const changed = cx.staticChanges;
  for (const { name, effect, property } of cx.scopes.finish()) {
    if (effect === 'read') read.add(name);
    else changed[effect].add(pathOf(name, property));
  }
  for (const { kind, bindings } of cx.requests) {
    if (kind === 'import') for (const binding of bindings) if (read.has(binding.local)) binding.usedAsValue = true;
  }
  return { atTopLevel: [...changed.atTopLevel], inFunctions: [...changed.inFunctions] };
}

function lineLengthsOf(text: string): number[] {
  const lengths: number[] = [];
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    lengths.push(end - start);
    start = end;
  }
  return lengths;
}
