import { type TS, ts } from '../facts/extract/compiler.js';
import { isRelative } from '../resolve/layout/specifiers.js';
import type { FileEditor } from './file-editor.js';
import { removeLines } from './lists.js';
import { lineEnd, lineStart, sortedIndex } from './style.js';

export interface ImportedName {
  specifier: string;
  /** An export's name, `default` or `*`. */
  imported: string;
  local: string;
}

/** Packages, then aliases, then relative paths. */
type ImportGroup = (specifier: string) => number;

function specifierOf({ moduleSpecifier }: TS.ImportDeclaration): string {
  return ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : '';
}

function importsOf(editor: FileEditor): TS.ImportDeclaration[] {
  return editor.source.statements.filter(ts.isImportDeclaration).filter((statement) => !editor.isRemoved(statement));
}

function bindingOf({ imported, local }: ImportedName): string {
  return imported === local ? local : `${imported} as ${local}`;
}

/** Adds names to the statements that import from their files, or writes new statements. */
export function addImports(
  editor: FileEditor,
  names: readonly ImportedName[],
  isPackage: (specifier: string) => boolean,
): void {
  const groupOf = (specifier: string): number => (isRelative(specifier) ? 2 : Number(!isPackage(specifier)));
  const { padding } = editor.style;
  const specifiers = [...new Set(names.map(({ specifier }) => specifier))].sort();
  for (const specifier of specifiers.sort((a, b) => groupOf(a) - groupOf(b))) {
    const wanted = names.filter((name) => name.specifier === specifier);
    const named = wanted.filter(({ imported }) => imported !== 'default' && imported !== '*').map(bindingOf);
    const clauses = wanted.flatMap(({ imported, local }) =>
      imported === 'default' ? local : imported === '*' ? `* as ${local}` : [],
    );
    const list = importsOf(editor)
      .filter((statement) => specifierOf(statement) === specifier && !statement.importClause?.isTypeOnly)
      .map(({ importClause }) => importClause?.namedBindings)
      .find((bindings) => bindings && ts.isNamedImports(bindings));
    if (list && ts.isNamedImports(list)) for (const binding of named) editor.add(list, binding);
    else if (named.length) clauses.push(`{${padding}${named.sort().join(', ')}${padding}}`);
    for (const clause of clauses) addStatement(editor, clause, specifier, groupOf);
  }
}

function addStatement(editor: FileEditor, clause: string, specifier: string, groupOf: ImportGroup): void {
  const { text, statements } = editor.source;
  const code = `import ${clause} from ${editor.quoted(specifier)}${editor.style.semicolon}`;
  const all = importsOf(editor);
  const group = groupOf(specifier);
  const replaced = statements
    .filter(ts.isImportDeclaration)
    .find((other) => editor.isRemoved(other) && groupOf(specifierOf(other)) === group);
  if (replaced) {
    editor.insert(lineStart(text, replaced.getStart()), `${code}\n`);
    return;
  }
  const peers = all.filter((other) => other.importClause && groupOf(specifierOf(other)) === group);
  const index = (peers.length > 1 ? sortedIndex(peers.map(specifierOf), specifier) : undefined) ?? peers.length;
  const next = index === 0 ? peers[0] : undefined;
  const previous =
    peers[index - 1] ?? all.findLast((other) => !other.importClause || groupOf(specifierOf(other)) < group);
  if (previous && !next) {
    const rest = text.slice(previous.end, lineEnd(text, previous.end));
    editor.insert(/^\s*(\/\/.*)?$/.test(rest) ? previous.end + rest.length : previous.end, `\n${code}`);
    return;
  }
  const first = next ?? statements.find(ts.isImportDeclaration);
  if (first) editor.insert(lineStart(text, first.getStart()), `${code}\n`);
  else {
    const directive = statements.findLast((one) => ts.isExpressionStatement(one) && ts.isStringLiteral(one.expression));
    const top = directive?.end ?? ts.getShebang(text)?.length;
    editor.insert(top ?? 0, top === undefined ? `${code}\n\n` : `\n${code}`);
  }
}

/** Removes the import of one name, and its statement if that was the last. */
export function removeImport(editor: FileEditor, local: string): void {
  for (const statement of importsOf(editor)) {
    const { name, namedBindings } = statement.importClause ?? {};
    const list = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings : undefined;
    const entry = list?.elements.find((element) => element.name.text === local);
    if (!entry && name?.text !== local) continue;
    if (list && entry && (list.elements.length > 1 || name)) editor.remove(list, entry);
    else if (name && namedBindings) editor.replace({ pos: name.getStart(), end: namedBindings.getStart() }, '');
    else editor.replace(removeLines(editor.source.text, statement.getStart(), statement.end), '');
  }
}

/** Drops the `type` of one imported or re-exported name. The others of its statement stay types. */
export function makeValue(editor: FileEditor, binding: TS.Node): void {
  const entry = ts.findAncestor(binding, ts.isImportOrExportSpecifier);
  const statement = ts.findAncestor(binding, (node) => ts.isImportClause(node) || ts.isExportDeclaration(node));
  const holder = entry?.isTypeOnly ? entry : statement;
  const keyword = holder && /^(export\s+)?(type\s+)/.exec(holder.getText());
  if (!holder || !keyword) return;
  const end = holder.getStart() + keyword[0].length;
  editor.replace({ pos: end - (keyword[2]?.length ?? 0), end }, '');
  if (holder === entry) return;
  for (const other of entry?.parent.elements ?? []) if (other !== entry) editor.insert(other.getStart(), 'type ');
}
