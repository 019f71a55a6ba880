import { type Draft, needed } from '../../../edits/draft.js';
import { keyOf, propertyOf, referencesIn, unwrapped } from '../../../edits/nodes.js';
import { indented } from '../../../edits/style.js';
import type { ClassValue } from '../../../evaluate/value.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { Site, SourceFile } from '../../../facts/source-file.js';
import { ambientEvaluator } from '../../../frameworks/nest/declared-modules.js';
import type { Injection, MetadataKey, NestModule } from '../../../frameworks/nest/model.js';
import { metadataOf } from '../../../frameworks/nest/module-metadata.js';

/** An object literal that holds a module's lists. */
export interface Metadata {
  file: SourceFile;
  object: TS.ObjectLiteralExpression;
  /** What a title calls it. */
  name: string;
  /** Set for a decorator's argument, where a new list would replace one that the class inherits. */
  type?: ClassValue;
}

const KEY_ORDER = ['module', 'global', 'imports', 'controllers', 'providers', 'exports'];

/** The literal behind an expression, through a variable of the same file. */
function literalOf(expression: TS.Node): TS.Node {
  const node = unwrapped(expression);
  if (!ts.isIdentifier(node)) return node;
  for (let scope: TS.Node | undefined = node.parent; scope; scope = scope.parent) {
    if (!ts.isBlock(scope) && !ts.isSourceFile(scope)) continue;
    const declaration = scope.statements
      .flatMap((statement) => (ts.isVariableStatement(statement) ? statement.declarationList.declarations : []))
      .find(({ name }) => name.getText() === node.text);
    if (declaration?.initializer) return unwrapped(declaration.initializer);
  }
  return node;
}

export function classMetadata(draft: Draft, type: ClassValue): Metadata {
  const site = needed(metadataOf(ambientEvaluator(draft.program), type)?.site);
  const decorator = draft.node(site);
  const call = ts.isDecorator(decorator) && site.file === type.file ? decorator.expression : undefined;
  const object = literalOf(needed(call && ts.isCallExpression(call) && call.arguments[0]));
  return { file: site.file, object: needed(ts.isObjectLiteralExpression(object) && object), name: type.name, type };
}

function contains(outer: Site, { file, span }: Site): boolean {
  return outer.file === file && outer.span.pos <= span.pos && span.end <= outer.span.end;
}

/** A module's decorator, or its dynamic part if that is where `beside` is listed. */
export function moduleMetadata(draft: Draft, module: NestModule, beside: readonly Site[] = []): Metadata {
  const type = needed(module.type.value.kind === 'class' && module.type.value);
  const site = module.dynamic?.site;
  if (!site || !beside.length || beside.some((listed) => contains(module.site, listed))) {
    return classMetadata(draft, type);
  }
  const object = draft.node(site);
  return { file: site.file, object: needed(ts.isObjectLiteralExpression(object) && object), name: module.name };
}

/** Where a consumer's imports are listed: in its module, or in the options that `forRootAsync` made it from. */
export function hostMetadata(draft: Draft, { consumer, dependency }: Injection): Metadata {
  const { host, definition, sites, usedBy } = consumer;
  const written = [dependency.site, definition?.slots.get('useClass')?.site, ...sites];
  for (const site of host.dynamic ? written : []) {
    const object = site && ts.findAncestor(draft.node(site), ts.isObjectLiteralExpression);
    const keys = object?.properties.map(keyOf) ?? [];
    if (
      site &&
      object &&
      !keys.includes('provide') &&
      keys.some((key) => /^use(Factory|Class|Existing)$/.test(key ?? ''))
    ) {
      return { file: site.file, object, name: `the options of ${host.name}` };
    }
  }
  return moduleMetadata(draft, host, (usedBy ?? consumer).sites);
}

function valueIn({ object }: Metadata, key: string): TS.Node | undefined {
  const property = propertyOf(object, key);
  if (!property) return undefined;
  return ts.isPropertyAssignment(property)
    ? property.initializer
    : needed(ts.isShorthandPropertyAssignment(property) && property.name);
}

/** The entries that are written in a list itself. */
export function writtenEntries(metadata: Metadata, key: MetadataKey): readonly TS.Node[] {
  const value = valueIn(metadata, key);
  const list = value && literalOf(value);
  return list && ts.isArrayLiteralExpression(list) ? list.elements : [];
}

/** `after` is the text of the entry to follow, or empty to go first. */
export function addToList(draft: Draft, metadata: Metadata, key: MetadataKey, code: string, after?: string): void {
  const { file, object, type } = metadata;
  const editor = draft.editor(file);
  const value = valueIn(metadata, key);
  if (!value) {
    const inherits = type && metadataOf(ambientEvaluator(draft.program), type)?.[key].length;
    needed(!inherits && !object.properties.some(ts.isSpreadAssignment));
    const { indent, trailingComma } = editor.style;
    const inside = code.includes('\n') ? `\n${indent}${indented(code, indent)}${trailingComma ? ',' : ''}\n` : code;
    const earlier = KEY_ORDER.slice(0, KEY_ORDER.indexOf(key));
    const index = object.properties.findLastIndex((property) => earlier.includes(keyOf(property) ?? ''));
    editor.add(object, `${key}: [${inside}]`, index + 1);
    return;
  }
  const name = unwrapped(value);
  const list = literalOf(value);
  const uses = referencesIn(editor.source).filter(({ text }) => text === name.getText()).length;
  if (ts.isArrayLiteralExpression(list) && uses <= 1) {
    const index = list.elements.findIndex((entry) => entry.getText() === after);
    editor.add(list, code, index >= 0 || after === '' ? index + 1 : undefined);
    return;
  }
  // Only what is certainly a list can be spread: `options.imports` may be undefined.
  const isList = ts.isIdentifier(name) ? list !== name || draft.program.symbols.lookUp(file, name.text) : undefined;
  needed(isList !== undefined || (ts.isCallExpression(name) && !ts.isOptionalChain(name)));
  editor.wrap(value, ts.isShorthandPropertyAssignment(value.parent) ? `${key}: [...` : '[...', `, ${code}]`);
}
