import { type Draft, drafted, needed, nodeOf, parsed } from '../../../edits/draft.js';
import { descendantsOf, keyOf, propertyOf, unwrapped, withWrappers } from '../../../edits/nodes.js';
import { indentAt, startsLine } from '../../../edits/style.js';
import type { ClassValue } from '../../../evaluate/value.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { Site, SourceFile } from '../../../facts/source-file.js';
import type { AngularApp, Missing } from '../../../frameworks/angular/model.js';
import { HTTP_CLIENT, isCommonPipe, isExport } from '../../../frameworks/angular/tokens.js';
import type { Change, Repair, RepairContext } from '../../rule.js';
import { providersOnBase, supplySites } from '../shared/lost-supply.js';

const MAX_RESTORED_SITES = 12;

export function* repairMissing(
  app: AngularApp,
  missing: Missing,
  { program, change }: RepairContext,
): Iterable<Repair> {
  const { consumer, dependency } = missing;
  const { token } = dependency;
  if (change) {
    const sites = supplySites(providersOnBase(app, missing, change));
    const distinct = [...new Map(sites.map((site) => [site.span, site])).values()];
    for (const site of distinct.slice(0, MAX_RESTORED_SITES))
      yield* drafted(program, (draft) => restore(draft, change, site));
  }
  if (dependency.self || dependency.skipSelf || dependency.host) return;
  const provideInApp = (specifier: string, name: string, suffix = ''): Repair[] =>
    drafted(program, (draft) => {
      const { file } = needed(app.config);
      addToList(
        draft,
        file,
        draft.node(needed(app.config)),
        'providers',
        draft.packageName(file, specifier, name) + suffix,
      );
      return `Add ${name}${suffix} to the providers of the app`;
    });

  if (isExport(token, HTTP_CLIENT)) {
    const version = program.layout.majorVersionOf('@angular/core', app.site.file.path) ?? 0;
    if (version >= 15) yield* provideInApp('@angular/common/http', 'provideHttpClient', '()');
  } else if (isCommonPipe(token)) {
    yield* drafted(program, (draft) => {
      const type = needed(consumer.type);
      const options = needed(decoratorCall(draft, type, /^(Component|Directive)$/).arguments[0]);
      addToList(draft, type.file, options, 'providers', draft.packageName(type.file, '@angular/common', token.name));
      return `Add ${token.name} to the providers of ${type.name}`;
    });
    yield* provideInApp('@angular/common', token.name);
  } else if (token.value.kind === 'class' && !token.value.node.abstract && !app.providerOf(token)) {
    // A service that some injector lists is scoped on purpose, and one instance for all could mix up state.
    const type = token.value;
    yield* drafted(program, (draft) => provideInRoot(draft, type));
  }
}

function decoratorCall(draft: Draft, { file, node }: ClassValue, name: RegExp): TS.CallExpression {
  const calls = (node.decorators ?? []).map(({ expression }) => draft.node({ file, span: expression }));
  return needed(calls.filter(ts.isCallExpression).find(({ expression }) => name.test(expression.getText())));
}

function provideInRoot(draft: Draft, type: ClassValue): string {
  const call = decoratorCall(draft, type, /^Injectable$/);
  const editor = draft.editor(type.file);
  const property = `providedIn: ${editor.quoted('root')}`;
  const [options] = call.arguments;
  if (!options) editor.insert(call.end - 1, `{${editor.style.padding}${property}${editor.style.padding}}`);
  else
    editor.add(
      needed(ts.isObjectLiteralExpression(options) && !propertyOf(options, 'providedIn') && options),
      property,
    );
  return `Provide ${type.name} in the root injector`;
}

function addToList(draft: Draft, file: SourceFile, owner: TS.Node, key: string, code: string): void {
  const object = needed(ts.isObjectLiteralExpression(owner) && owner);
  const property = propertyOf(object, key);
  if (!property) {
    needed(!object.properties.some(ts.isSpreadAssignment));
    draft.editor(file).add(object, `${key}: [${code}]`);
    return;
  }
  const list = unwrapped(needed(ts.isPropertyAssignment(property) && property.initializer));
  draft.editor(file).add(needed(ts.isArrayLiteralExpression(list) && list), code);
}

/** Names a list by what surrounds it, so that it can be found again after lines have moved. */
function addressOf(node: TS.Node): string {
  if (ts.isSourceFile(node)) return '';
  const outer = addressOf(node.parent);
  if (ts.isCallExpression(node)) return `${outer}/${/\w*$/.exec(node.expression.getText().slice(-100))?.[0]}()`;
  if (ts.isObjectLiteralExpression(node)) return `${outer}/{${propertyOf(node, 'path')?.getText() ?? ''}}`;
  if (ts.isArrayLiteralExpression(node)) return `${outer}/[]`;
  if (ts.isPropertyAssignment(node)) return `${outer}/${keyOf(node)}`;
  const isNamed = ts.isVariableDeclaration(node) || ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node);
  return isNamed || ts.isMethodDeclaration(node) ? `${outer}/${node.name?.getText()}` : outer;
}

/** Puts an entry that the base had back in its list. */
function restore(draft: Draft, { base, headPathOf }: Change, site: Site): string {
  const file = needed(draft.program.files.get(headPathOf(site.file.path)));
  needed(file.facts !== site.file.facts);
  const entry = withWrappers(nodeOf(base, site));
  const list = entry.parent;
  const siblings = needed(
    ts.isArrayLiteralExpression(list) ? list.elements : ts.isCallExpression(list) && list.arguments,
  );
  const nodes = descendantsOf(parsed(draft.program, file));
  const twinOf = (old: TS.Node): TS.Node | undefined => {
    const twins = nodes.filter((node) => node.kind === old.kind && addressOf(node) === addressOf(old));
    return twins.length === 1 ? twins[0] : undefined;
  };
  const squeezed = (node: TS.Node): string => node.getText().replace(/\s/g, '');
  const code = (): string => draft.copy({ program: base, file: site.file, pathOf: headPathOf }, entry, file);
  const twin = twinOf(list);
  if (twin && (ts.isArrayLiteralExpression(twin) || ts.isCallExpression(twin))) {
    const present = ts.isCallExpression(twin) ? twin.arguments : twin.elements;
    const texts = present.map(squeezed);
    // A call that is still there with other arguments would be made twice.
    const isSameCall = (node: TS.Node): boolean =>
      ts.isCallExpression(node) &&
      ts.isCallExpression(entry) &&
      squeezed(node.expression) === squeezed(entry.expression);
    needed(!texts.includes(squeezed(entry)) && !present.some(isSameCall));
    const earlier = siblings.filter(({ pos }) => pos < entry.pos).map(squeezed);
    const index = texts.findLastIndex((text) => earlier.includes(text)) + 1;
    if (ts.isCallExpression(twin)) addArgument(draft, file, twin, code(), index);
    else draft.editor(file).add(twin, code(), index);
  } else {
    const property = needed(ts.isArrayLiteralExpression(list) && ts.isPropertyAssignment(list.parent) && list.parent);
    addToList(draft, file, needed(twinOf(property.parent)), needed(keyOf(property)), code());
  }
  const label = ts.isObjectLiteralExpression(entry) ? propertyOf(entry, 'provide')?.getText() : entry.getText();
  return `Restore ${/^[^\n]{1,60}$/.exec(label ?? '')?.[0].replace(/^provide:/, 'the provider of') ?? 'the provider'}`;
}

function addArgument(draft: Draft, file: SourceFile, call: TS.CallExpression, code: string, index: number): void {
  needed(call.expression.getText() === 'importProvidersFrom');
  const editor = draft.editor(file);
  const { text } = editor.source;
  const [previous, first] = [call.arguments[index - 1], call.arguments[0]];
  const pos = first?.getStart() ?? call.end - 1;
  const gap = first && startsLine(text, pos) ? `\n${indentAt(text, pos)}` : ' ';
  if (previous) editor.insert(previous.end, `,${gap}${code}`);
  else editor.insert(pos, first ? `${code},${gap}` : code);
}
