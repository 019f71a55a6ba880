import { type Draft, drafted, needed, nodeOf, type Origin, parsed } from '../../../edits/draft.js';
import type { FileEditor } from '../../../edits/file-editor.js';
import { descendantsOf, keyOf, propertyOf, withWrappers } from '../../../edits/nodes.js';
import type { ClassValue } from '../../../evaluate/value.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { Site, SourceFile } from '../../../facts/source-file.js';
import { ambientEvaluator, classesIn } from '../../../frameworks/nest/declared-modules.js';
import type { MetadataKey, NestModule } from '../../../frameworks/nest/model.js';
import type { Change, Repair } from '../../rule.js';
import type { LostLink } from '../shared/lost-supply.js';
import { addToList, classMetadata, writtenEntries } from './metadata.js';

const LISTS: Record<LostLink['kind'], MetadataKey | undefined> = {
  import: 'imports',
  reexport: 'exports',
  export: 'exports',
  provider: 'providers',
  global: undefined,
};

export function originOnBase({ base, headPathOf }: Change, file: SourceFile): Origin {
  return { program: base, file, pathOf: headPathOf };
}

/** Puts back the entry, option or decorator that the change removed. */
export function* restoreLink({ kind, sites, module }: Omit<LostLink, 'because'>, change: Change): Iterable<Repair> {
  const key = LISTS[kind];
  for (const site of sites) {
    const node = withWrappers(nodeOf(change.base, site));
    const inPlace = drafted(change.head, (draft) => restoreInPlace(draft, change, site.file, node));
    yield* inPlace;
    // What a static method listed must not move to the decorator, where every instance would have it.
    const isDynamic = ts.findAncestor(node, ts.isFunctionLike) !== undefined;
    if (inPlace.length || !key || isDynamic || !isListedDirectly(node, key)) continue;
    yield* drafted(change.head, (draft) => {
      const metadata = classMetadata(draft, typeOnHead(change, module));
      const code = draft.copy(originOnBase(change, site.file), node, metadata.file);
      // Where the list is still there, restoring in place was refused for a reason.
      needed(!counterpart(metadata.object.getSourceFile(), node.parent));
      addToList(draft, metadata, key, code, textBefore(node));
      // A module that was moved to the providers goes back.
      const misplaced =
        key === 'imports' && writtenEntries(metadata, 'providers').find((one) => one.getText() === code);
      if (misplaced && ts.isArrayLiteralExpression(misplaced.parent)) {
        draft.editor(metadata.file).remove(misplaced.parent, misplaced);
      }
      return `Restore ${shortName(node)} to the ${key} of ${metadata.name}`;
    });
  }
}

function isListedDirectly({ parent }: TS.Node, key: MetadataKey): boolean {
  if (!ts.isArrayLiteralExpression(parent)) return false;
  const owner = withWrappers(parent).parent;
  return !ts.isPropertyAssignment(owner) || keyOf(owner) === key;
}

function typeOnHead({ head, headPathOf }: Change, { type: { value } }: NestModule): ClassValue {
  const type = needed(value.kind === 'class' && value);
  const file = needed(head.files.get(headPathOf(type.file.path)));
  return needed(classesIn(ambientEvaluator(head), file).find(({ name }) => name === type.name));
}

function textBefore(entry: TS.Node): string {
  const siblings: readonly TS.Node[] = ts.isArrayLiteralExpression(entry.parent) ? entry.parent.elements : [];
  return siblings[siblings.indexOf(entry) - 1]?.getText() ?? '';
}

/** An entry without its arguments and options. */
export function shortName(node: TS.Node): string {
  const token = ts.isObjectLiteralExpression(node) ? propertyOf(node, 'provide') : undefined;
  if (token && ts.isPropertyAssignment(token)) return `the provider of ${shortName(token.initializer)}`;
  if (ts.isCallExpression(node) && node.expression.getText() !== 'forwardRef') return `${node.expression.getText()}()`;
  const text = node.getText().replace(/\s+/g, ' ');
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

/** What a node is to its parent, in terms that survive edits of its siblings. */
function roleOf(node: TS.Node): string {
  if (ts.isCallExpression(node)) return `${node.expression.getText().replace(/\(.*/s, '')}()`;
  if (ts.isDecorator(node)) return roleOf(node.expression);
  const name = ts.isVariableStatement(node)
    ? node.declarationList.declarations[0]?.name
    : ts.getNameOfDeclaration(node as TS.Declaration);
  return `${node.kind}:${name && name !== node ? name.getText() : ''}`;
}

function routeOf(node: TS.Node): string {
  return ts.isSourceFile(node) ? '' : `${routeOf(node.parent)}/${roleOf(node)}`;
}

function wordsOf(node: TS.Node): Set<string> {
  return new Set(node.getText().match(/\w+/g));
}

/** The node of the head that has the same place as one of the base. Among several, the one that reads most alike. */
function counterpart<T extends TS.Node>(source: TS.SourceFile, node: T): T | undefined {
  const route = routeOf(node);
  const own = wordsOf(node);
  const likeness = (other: TS.Node): number => [...wordsOf(other)].filter((word) => own.has(word)).length;
  return descendantsOf(source)
    .filter((other): other is T => other.kind === node.kind && routeOf(other) === route)
    .sort((a, b) => likeness(b) - likeness(a))[0];
}

function restoreInPlace(draft: Draft, change: Change, from: Site['file'], node: TS.Node): string {
  const file = needed(change.head.files.get(change.headPathOf(from.path)));
  const source = parsed(change.head, file);
  const editor = draft.editor(file);
  const code = draft.copy({ ...originOnBase(change, from), inPlace: true }, node, file);
  const { parent } = node;
  const where = describePlace(parent);
  if (ts.isDecorator(node)) {
    const owner = needed(counterpart(source, parent));
    needed(!owner.getText().includes(node.getText()));
    editor.decorate(owner, code);
    return `Restore ${shortName(node)}${where && ` on ${where}`}`;
  }
  if (ts.isArrayLiteralExpression(parent)) {
    restoreEntry(editor, needed(counterpart(source, parent)), parent, node, code);
    return `Restore ${shortName(node)}${where && ` to ${where}`}`;
  }
  const property = needed(ts.isObjectLiteralElementLike(node) && node);
  const object = needed(ts.isObjectLiteralExpression(parent) && parent);
  restoreProperty(draft, file, object, property, code);
  return `Restore ${shortName(node)}${where && ` in ${where}`}`;
}

function restoreEntry(
  editor: FileEditor,
  list: TS.ArrayLiteralExpression,
  old: TS.ArrayLiteralExpression,
  node: TS.Node,
  code: string,
): void {
  const texts = list.elements.map((entry) => entry.getText());
  needed(!texts.includes(node.getText()));
  const subjectOf = (entry: TS.Node): string | undefined =>
    /^(?:forwardRef\(\(\) => )?(\w+)(?=$|[.)])/.exec(entry.getText())?.[1];
  const rewritten = list.elements.find(
    (entry) =>
      !old.elements.some((other) => other.getText() === entry.getText()) &&
      subjectOf(entry) !== undefined &&
      subjectOf(entry) === subjectOf(node),
  );
  if (!rewritten) {
    const before = textBefore(node);
    editor.add(list, code, before && !texts.includes(before) ? undefined : texts.indexOf(before) + 1);
    return;
  }
  // An entry that lost its call or some arguments is replaced, unless that would also undo an addition.
  needed([...wordsOf(rewritten)].every((word) => wordsOf(node).has(word)));
  editor.replaceNode(rewritten, code);
}

function restoreProperty(
  draft: Draft,
  file: SourceFile,
  object: TS.ObjectLiteralExpression,
  property: TS.ObjectLiteralElementLike,
  code: string,
): void {
  const editor = draft.editor(file);
  const now = counterpart(editor.source, object);
  if (now) {
    const existing = propertyOf(now, needed(keyOf(property)));
    if (existing) editor.replaceNode(existing, code);
    else editor.add(now, code, Math.min(object.properties.indexOf(property), now.properties.length));
    return;
  }
  const call = needed(ts.isCallExpression(object.parent) && counterpart(editor.source, object.parent));
  needed(!call.arguments.length);
  editor.insert(call.end - 1, `{${editor.style.padding}${code}${editor.style.padding}}`);
}

/** Such as "the exports of MailModule" or "ConfigModule.forRoot()". */
function describePlace(node: TS.Node): string {
  if (ts.isClassLike(node) || ts.isParameter(node) || ts.isVariableDeclaration(node)) return node.name?.getText() ?? '';
  if (ts.isCallExpression(node) && !ts.isDecorator(node.parent)) return shortName(node);
  if (ts.isSourceFile(node)) return '';
  const outer = describePlace(node.parent);
  return ts.isPropertyAssignment(node) && outer ? `the ${node.name.getText()} of ${outer}` : outer;
}
