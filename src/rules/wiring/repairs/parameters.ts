import { type Draft, drafted, needed, nodeOf } from '../../../edits/draft.js';
import { descendantsOf, propertyOf } from '../../../edits/nodes.js';
import { type TS, ts } from '../../../facts/extract/compiler.js';
import type { SourceFile } from '../../../facts/source-file.js';
import type { Dependency, Injection, NestApp, Provider, Supply } from '../../../frameworks/nest/model.js';
import type { Program } from '../../../resolve/program.js';
import type { Change, Repair } from '../../rule.js';
import { common, originIn, tokenName } from './names.js';
import { originOnBase, shortName } from './restore.js';

/** A constructor parameter or a property that Nest fills. */
export interface Slot {
  file: SourceFile;
  node: TS.ParameterDeclaration | TS.PropertyDeclaration;
}

export function slotOf(program: Program, { site }: Dependency): Slot | undefined {
  const node = site && nodeOf(program, site);
  return site && node && (ts.isParameter(node) || ts.isPropertyDeclaration(node))
    ? { file: site.file, node }
    : undefined;
}

function decoratorsOn({ node }: Slot): readonly TS.Decorator[] {
  return ts.getDecorators(node) ?? [];
}

function calleeOf({ expression }: TS.Decorator): string {
  return (ts.isCallExpression(expression) ? expression.expression : expression).getText();
}

/** The call of Nest's own `@Inject`, under any name. */
export function injectCall(program: Program, slot: Slot): TS.CallExpression | undefined {
  const decorator = decoratorsOn(slot).find((one) => {
    const target = program.symbols.lookUpPath(slot.file, calleeOf(one).split('.'))?.target;
    return target?.kind === 'external' && target.package === '@nestjs/common' && target.path.at(-1) === 'Inject';
  });
  return decorator && ts.isCallExpression(decorator.expression) ? decorator.expression : undefined;
}

export function setToken(draft: Draft, slot: Slot, code: string): void {
  const editor = draft.editor(slot.file);
  const call = injectCall(draft.program, slot);
  if (call) editor.replace({ pos: call.arguments.pos, end: call.end - 1 }, code);
  else editor.decorate(slot.node, `@${common(draft, slot.file, 'Inject')}(${code})`);
}

/** The classes that a type is written in terms of, as in `Mailer | null`, `Pick<Mailer, 'send'>` or an alias. */
function classesBehind(draft: Draft, { file, node }: Slot): string[] {
  const { symbols } = draft.program;
  const follow = (from: SourceFile, name: string, depth: number): string[] => {
    const target = symbols.lookUpPath(from, name.split('.'))?.target;
    const isClass = target?.kind === 'declared' && target.declarations.some(({ kind }) => kind === 'declaration');
    // Whether a package's name is a class shows when the result is analysed.
    if (target && from === file && (isClass || target.kind === 'external')) {
      draft.makeValue(target.hops);
      return [name];
    }
    if (target?.kind !== 'declared') return [];
    return target.declarations.flatMap((one) => {
      if (one.kind === 'declaration') return draft.nameOf(file, target);
      const [next] = one.kind === 'type-alias' && one.type.form === 'reference' && depth < 4 ? one.type.name : [];
      return next === undefined ? [] : follow(target.file, next, depth + 1);
    });
  };
  const named = (type: TS.TypeNode | undefined): string[] => {
    if (type && ts.isUnionTypeNode(type)) return type.types.flatMap(named);
    if (!type || !ts.isTypeReferenceNode(type)) return [];
    const name = type.typeName.getText();
    return /^(Pick|Omit|Readonly|Partial|Required)$/.test(name)
      ? named(type.typeArguments?.[0])
      : follow(file, name, 0);
  };
  return named(node.type);
}

/** Gives Nest the class that the compiler's metadata lost. */
export function* revealType(program: Program, { dependency }: Injection): Iterable<Repair> {
  const { erased, target } = dependency.emitted ?? {};
  const slot = slotOf(program, dependency);
  if (!slot || !erased) return;
  yield* drafted(program, (draft) => {
    if (erased === 'type-only' && target) {
      draft.makeValue(target.hops);
      return `Import ${slot.node.type?.getText().replace(/<.*/s, '')} as a value`;
    }
    const [only, ...others] = classesBehind(draft, slot);
    setToken(draft, slot, needed(!others.length && only));
    return `Add @Inject(${only}) to ${slot.node.name.getText()}`;
  });
}

/** For a parameter whose own declaration says that it may be left out. */
export function makeOptional(program: Program, { dependency }: Injection): Repair[] {
  const slot = slotOf(program, dependency);
  if (!slot?.node.initializer && !slot?.node.questionToken) return [];
  return drafted(program, (draft) => {
    draft.editor(slot.file).decorate(slot.node, `@${common(draft, slot.file, 'Optional')}()`);
    return `Add @Optional() to ${slot.node.name.getText()}`;
  });
}

/** Puts back the decorators that a parameter lost, or with `arguments`, what the base passed to those that it kept. */
export function restoreDecorators(
  change: Change,
  now: Dependency,
  before: Dependency,
  part: 'lost' | 'arguments',
): Repair[] {
  const [slot, old] = [slotOf(change.head, now), slotOf(change.base, before)];
  if (!slot || !old || now.member !== before.member) return [];
  return drafted(change.head, (draft) => {
    const restored = decoratorsOn(old).filter((decorator) => {
      const kept = decoratorsOn(slot).find((other) => calleeOf(other) === calleeOf(decorator));
      if (part === 'lost' ? kept : !kept || kept.getText() === decorator.getText()) return false;
      const code = draft.copy(originOnBase(change, old.file), decorator, slot.file);
      if (kept) draft.editor(slot.file).replaceNode(kept, code);
      else draft.editor(slot.file).decorate(slot.node, code);
      return true;
    });
    return `Restore ${restored.map(shortName).join(' ')} on ${now.member}`;
  });
}

function writtenToken(program: Program, { definition }: Provider): string | undefined {
  const object = definition?.site && nodeOf(program, definition.site);
  return object && ts.isObjectLiteralExpression(object) ? propertyOf(object, 'provide')?.getText() : undefined;
}

/** Asks for the provider that was evidently meant: it builds the class, has the token's name, or used to have the token. */
export function* retarget(
  app: NestApp,
  { consumer, dependency }: Injection,
  past?: { change: Change; supply: Supply },
): Iterable<Repair> {
  const { program } = app.evaluator;
  const { token } = dependency;
  const slot = slotOf(program, dependency);
  const providers = app.modules.flatMap((module) => [...module.providers.values()].flat());
  if (!slot || token.kind === 'built-in' || providers.some((provider) => provider.token.key === token.key)) return;
  const spelling = past && writtenToken(past.change.base, past.supply.provider);
  const meant = providers.filter(
    (provider) =>
      provider.role === 'provider' &&
      provider.token.key !== consumer.token.key &&
      (provider.class === token.value ||
        provider.token.name === token.name ||
        (spelling !== undefined &&
          provider.host.name === past?.supply.provider.host.name &&
          writtenToken(program, provider) === spelling)),
  );
  const [provider] = meant;
  if (!provider || meant.some((other) => other.token.key !== provider.token.key)) return;
  yield* drafted(program, (draft) => {
    const [written] = injectCall(program, slot)?.arguments ?? [];
    const isNamesake = provider.token.name === token.name && provider.token.kind === token.kind;
    const local = (written ?? slot.node.type)?.getText() ?? '';
    if (isNamesake && program.symbols.lookUp(slot.file, local)?.hops.length) {
      draft.dropImport(slot.file, local);
      needed(tokenName(draft, slot.file, provider) === local);
      return `Import the ${local} that ${provider.host.name} provides`;
    }
    const code = tokenName(draft, slot.file, provider);
    needed(!written || !descendantsOf(written).some(ts.isArrowFunction));
    if (written) draft.dropImportsOf(slot.file, written);
    setToken(draft, slot, code);
    return `Inject ${slot.node.name.getText()} by the token ${code}`;
  });
}

/** Gives a provider that spells its token out the constant whose value has changed. */
export function followConstant(app: NestApp, { dependency }: Injection, before: Dependency, change: Change): Repair[] {
  const { program } = app.evaluator;
  const [slot, old] = [slotOf(program, dependency), slotOf(change.base, before)];
  const site = app.modules.flatMap(({ providers }) => providers.get(before.token.key) ?? [])[0]?.definition?.site;
  if (!slot || !old || !site) return [];
  return drafted(program, (draft) => {
    const constant = needed(injectCall(program, slot)?.arguments[0]);
    needed(constant.getText() === injectCall(change.base, old)?.arguments[0]?.getText());
    const object = draft.node(site);
    const property = needed(ts.isObjectLiteralExpression(object) && propertyOf(object, 'provide'));
    const spelled = needed(
      ts.isPropertyAssignment(property) && ts.isStringLiteralLike(property.initializer) && property.initializer,
    );
    const code = draft.copy(originIn(draft, slot.file), constant, site.file);
    draft.editor(site.file).replaceNode(spelled, code);
    return `Provide ${code} in place of ${spelled.getText()}`;
  });
}
