import { type Draft, drafted, needed } from '../../../edits/draft.js';
import { removeLines } from '../../../edits/lists.js';
import { descendantsOf, freeNamesIn, localsAround, unwrapped, withWrappers } from '../../../edits/nodes.js';
import { indentAt, startsLine } from '../../../edits/style.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { Site, SourceFile } from '../../../facts/source-file.js';
import type { Program } from '../../../resolve/program.js';
import type { Repair } from '../../rule.js';
import { NEEDS_CONTEXT } from '../shared/context-calls.js';

const CORE = '@angular/core';

export function repairContext(program: Program, site: Site, api: string): Repair[] {
  const attempt = (write: (draft: Draft, call: TS.CallExpression) => string): Repair[] =>
    drafted(program, (draft) => {
      const call = draft.node(site);
      return write(draft, needed(ts.isCallExpression(call) && call));
    });
  const { file } = site;
  if (api === 'inject') {
    return [
      ...attempt((draft, call) => moveToField(draft, file, call)),
      ...attempt((draft, call) => hoist(draft, file, call)),
    ];
  }
  return attempt((draft, call) => passContext(draft, file, call, api));
}

/** The class that `this` stands for at a node. */
function classAround(node: TS.Node): TS.ClassDeclaration {
  const member = needed(
    ts.findAncestor(
      node,
      (outer) => ts.isPropertyDeclaration(outer) || (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer)),
    ),
  );
  const isStatic =
    ts.canHaveModifiers(member) && ts.getModifiers(member)?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
  const owner = needed(!isStatic && ts.isClassDeclaration(member.parent) && member.parent);
  // A class that Angular does not build may have no context in its fields either.
  return needed(ts.getDecorators(owner) && owner);
}

/** The name of a field that holds an injected token, added if there is none. */
function fieldFor(
  draft: Draft,
  file: SourceFile,
  owner: TS.ClassDeclaration,
  token: string,
  injection: () => string,
): string {
  const fields = [
    ...owner.members.filter(ts.isPropertyDeclaration),
    ...(owner.members.find(ts.isConstructorDeclaration)?.parameters.filter((node) => ts.getModifiers(node)?.length) ??
      []),
  ];
  const holdsToken = (node: (typeof fields)[number]): boolean =>
    ts.isParameter(node) ? node.type?.getText() === token : node.initializer?.getText() === `inject(${token})`;
  const existing = fields.find(holdsToken);
  if (existing) return existing.name.getText();

  const words = /^[A-Z\d_]+$/.test(token)
    ? token.toLowerCase()
    : token.replace(/^[A-Z]/, (first) => first.toLowerCase());
  const name = words.replace(/_(\w)/g, (_match, letter: string) => letter.toUpperCase());
  // A base class may have a private member of the same name, which would not compile.
  const inherits = owner.heritageClauses?.some((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword);
  needed(!inherits && ![...owner.members, ...fields].some((member) => member.name?.getText() === name));
  const editor = draft.editor(file);
  const first = needed(owner.members[0]);
  const pos = first.getStart(undefined, true);
  const { text } = editor.source;
  const end = /;\s*$/m.test(text) ? ';' : '';
  const gap = ts.isPropertyDeclaration(first) ? '\n' : '\n\n';
  const modifiers = /\.[cm]?tsx?$/.test(file.path) ? 'private readonly ' : '';
  editor.insert(
    pos,
    `${modifiers}${name} = ${injection()}${startsLine(text, pos) ? end + gap + indentAt(text, pos) : '; '}`,
  );
  return name;
}

function passContext(draft: Draft, file: SourceFile, call: TS.CallExpression, api: string): string {
  const way = needed(NEEDS_CONTEXT.get(api));
  needed(way !== 'never');
  const token = api === 'takeUntilDestroyed' ? 'DestroyRef' : 'Injector';
  const injection = (): string => `${draft.packageName(file, CORE, 'inject')}(${draft.packageName(file, CORE, token)})`;
  const field = `this.${fieldFor(draft, file, classAround(call), token, injection)}`;
  const editor = draft.editor(file);
  const options = typeof way === 'object' ? call.arguments[way.optionsAt] : undefined;
  const { padding } = editor.style;
  if (typeof way !== 'object') editor.insert(call.end - 1, field);
  else if (!options) editor.insert(needed(call.arguments.at(-1)).end, `, {${padding}injector: ${field}${padding}}`);
  else {
    const object = unwrapped(options);
    editor.add(needed(ts.isObjectLiteralExpression(object) && object), `injector: ${field}`);
  }
  return `Pass ${field} to ${api}`;
}

function usesOnlyTopLevelNames(call: TS.CallExpression): boolean {
  const locals = localsAround(call);
  const usesThis = descendantsOf(call).some(({ kind }) => kind === ts.SyntaxKind.ThisKeyword);
  return !usesThis && !freeNamesIn(call).some((name) => locals.has(name));
}

function moveToField(draft: Draft, file: SourceFile, call: TS.CallExpression): string {
  const [token, options] = call.arguments;
  const name = needed(token && !options && ts.isIdentifier(token) && usesOnlyTopLevelNames(call) && token.text);
  const field = fieldFor(draft, file, classAround(call), name, () => call.getText());
  draft.editor(file).replaceNode(call, `this.${field}`);
  return `Inject ${name} in a field`;
}

/** Moves `const x = inject(X)` to the top of its function. */
function hoist(draft: Draft, file: SourceFile, call: TS.CallExpression): string {
  const declaration = withWrappers(call).parent;
  const list = needed(ts.isVariableDeclaration(declaration) && usesOnlyTopLevelNames(call) && declaration.parent);
  const statement = needed(ts.isVariableDeclarationList(list) && list.declarations.length === 1 && list.parent);
  const body = needed(ts.isBlock(statement.parent) && ts.isFunctionLike(statement.parent.parent) && statement.parent);
  const first = needed(body.statements[0] !== statement && body.statements[0]);
  const editor = draft.editor(file);
  const { text } = editor.source;
  const pos = first.getStart();
  editor.insert(pos, statement.getText() + (startsLine(text, pos) ? `\n${indentAt(text, pos)}` : ' '));
  editor.replace(removeLines(text, statement.getStart(), statement.end), '');
  return `Call ${call.getText()} before the first await`;
}
