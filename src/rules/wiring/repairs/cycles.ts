import { type Draft, drafted, needed } from '../../../edits/draft.js';
import { unwrapped } from '../../../edits/nodes.js';
import { specifierFor } from '../../../edits/specifiers.js';
import { codeOf } from '../../../edits/style.js';
import type { EarlyRead } from '../../../evaluate/value.js';
import { ts } from '../../../facts/extract/compiler.js';
import type { Site } from '../../../facts/source-file.js';
import type { Injection, NestApp, Rejection } from '../../../frameworks/nest/model.js';
import type { Program } from '../../../resolve/program.js';
import type { Repair } from '../../rule.js';
import { removeListing } from './listings.js';
import { common, forwardRefTo } from './names.js';
import { injectCall, setToken, slotOf } from './parameters.js';

const EMPTY = /^(undefined|null|false)$/;

/** Imports a name from the file that declares it. */
export function bypassBarrel(program: Program, { site: { file }, target }: EarlyRead): Repair[] {
  const local = target.hops[0]?.binding?.local;
  if (target.hops.length < 2 || local === undefined || target.hops[0]?.binding?.imported === '*') return [];
  return drafted(program, (draft) => {
    const specifier = needed(specifierFor(program, file, target, { direct: true }));
    draft.dropImport(file, local);
    needed(draft.nameOf(file, target, local, specifier) === local);
    return `Import ${local} from ${specifier}, not through a barrel`;
  });
}

function deferDependency(draft: Draft, { dependency }: Injection): void {
  const slot = needed(slotOf(draft.program, dependency));
  const [token] = injectCall(draft.program, slot)?.arguments ?? [];
  const { type } = slot.node;
  const name = needed(dependency.emitted ? type && ts.isTypeReferenceNode(type) && type.typeName : token);
  setToken(draft, slot, forwardRefTo(draft, slot.file, name.getText()));
}

export function* repairEarlyDependency(app: NestApp, injection: Injection, read: EarlyRead): Iterable<Repair> {
  const { program } = app.evaluator;
  const { consumer, dependency } = injection;
  yield* bypassBarrel(program, read);
  // The type's metadata would still read the class, which throws in an ES module and within one file.
  const readsClass = dependency.emitted !== undefined;
  const throws =
    read.site.file === read.target.file || program.layout.settingsOf(read.site.file.path).moduleSystem === 'esm';
  if (readsClass && throws) return;
  // With both sides deferred, the order of imports no longer matters.
  const back = app.injections.find(
    (other) =>
      other.consumer.class?.file === read.target.file &&
      other.consumer.name === read.target.name &&
      other.dependency.token.key === consumer.token.key &&
      !other.dependency.forwardRef,
  );
  for (const sides of back ? [[injection, back], [injection]] : [[injection]]) {
    yield* drafted(program, (draft) => {
      for (const side of sides) deferDependency(draft, side);
      return `Inject ${read.name} with forwardRef`;
    });
  }
}

function deferEntry(draft: Draft, site: Site): void {
  const node = draft.node(site);
  needed(ts.isIdentifier(node) || ts.isPropertyAccessExpression(node));
  draft.editor(site.file).wrap(node, `${common(draft, site.file, 'forwardRef')}(() => `, ')');
}

export function* repairEmptyEntry(
  app: NestApp,
  { module, list, entry }: Extract<Rejection, { kind: 'empty-entry' }>,
  read: EarlyRead | undefined,
): Iterable<Repair> {
  const { program } = app.evaluator;
  const [site] = entry.sites;
  if (read) yield* bypassBarrel(program, read);
  if (site && !read) {
    yield* drafted(program, (draft) => spreadConditional(draft, site));
    yield* drafted(program, (draft) => {
      needed(EMPTY.test(unwrapped(draft.node(site)).getText()));
      removeListing(draft, entry);
      return `Remove ${entry.token.name} from the ${list} of ${module.name}`;
    });
  }
  if (!site || !read || (list !== 'imports' && list !== 'exports')) return;
  // A provider that is read too early is missing from the providers too, where forwardRef is not understood.
  if (
    app.rejections.some(
      (other) => other.kind === 'empty-entry' && other.list === 'providers' && other.module === module,
    )
  )
    return;
  const back = app.modules
    .filter((other) => other.name === read.target.name && other.site.file === read.target.file)
    .flatMap(({ imports }) => imports.find(({ to, forwardRef }) => to === module && !forwardRef)?.sites[0] ?? []);
  for (const sites of back.length ? [[site, ...back.slice(0, 1)], [site]] : [[site]]) {
    yield* drafted(program, (draft) => {
      for (const one of sites) deferEntry(draft, one);
      return `Wrap ${read.name} in forwardRef`;
    });
  }
}

/** Turns `on ? X : undefined` and `on && X` into `...(on ? [X] : [])`. */
function spreadConditional(draft: Draft, site: Site): string {
  const listed = needed(
    ts.findAncestor(draft.node(site), ({ parent }) => parent && ts.isArrayLiteralExpression(parent)),
  );
  const node = unwrapped(listed);
  const isAnd = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
  const [test, ...branches] = isAnd
    ? [node.left, node.right, undefined]
    : needed(ts.isConditionalExpression(node) && [node.condition, node.whenTrue, node.whenFalse]);
  const [yes, no] = branches.map((branch) =>
    !branch || EMPTY.test(unwrapped(branch).getText()) ? '[]' : `[${codeOf(branch)}]`,
  );
  draft.editor(site.file).replaceNode(listed, `...(${test?.getText()} ? ${yes} : ${no})`);
  return 'Spread an empty list when the condition does not hold';
}

/** Only a class can be handed over before it is built, so a deferred link must lead from one class to another. */
export function* repairProviderCycle(app: NestApp, loop: readonly Injection[]): Iterable<Repair> {
  const links = loop.filter(
    ({ consumer, supply }) => consumer.recipe === 'class' && supply?.provider.recipe === 'class',
  );
  for (const chosen of [...(loop.length === 2 ? [links] : []), ...links.map((link) => [link])]) {
    yield* drafted(app.evaluator.program, (draft) => {
      for (const link of chosen) deferDependency(draft, link);
      return `Inject ${chosen.map(({ dependency }) => dependency.token.name).join(' and ')} with forwardRef`;
    });
  }
}
