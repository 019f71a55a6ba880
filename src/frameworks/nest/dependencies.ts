import { constructorOf, lineageOf } from '../../evaluate/classes.js';
import { ALWAYS } from '../../evaluate/condition.js';
import { type AppliedDecorator, decoratorsOf } from '../../evaluate/decorators.js';
import { type EmittedType, emittedType } from '../../evaluate/emitted-type.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { type ClassValue, isOpaque, textOf, UNDEFINED, unknown, type Value } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import type { Field, Parameter } from '../../facts/syntax.js';
import { entriesOf, possibilities } from '../entries.js';
import { reasonOf, tokenOf } from '../tokens.js';
import type { Dependency, InjectionScope } from './model.js';
import { describedClass, injectorFor } from './packages/index.js';

/** What asks for one constructor position or property, before conditions are split. */
interface Request {
  value: Value;
  site?: Site;
  owner?: ClassValue;
  member?: string;
  emitted?: EmittedType;
}

/** Nest's reflection metadata for a class. Each part is inherited separately, as `Reflect.getMetadata` does it. */
interface Reflected {
  types: Request[];
  declared: Map<number | string, Request>;
  optional: Set<number | string>;
  doubt?: string;
}

const INJECTION_METADATA = /paramtypes|properties_metadata/;

/** What the injector looks up to build a class of the repository or of a described package. */
export function dependenciesOf(evaluator: Evaluator, built: Value): Dependency[] {
  return evaluator.memo(findDependencies, built);
}

function findDependencies(evaluator: Evaluator, built: Value): Dependency[] {
  const { classes, base } = built.kind === 'class' ? lineageOf(evaluator, built) : { classes: [], base: built };
  const reflected = reflectBase(base);
  for (const owner of classes.toReversed()) reflectClass(evaluator, owner, reflected);

  const requests = new Map<number | string, Request>([...reflected.types.entries(), ...reflected.declared]);
  return [...requests].flatMap(([place, { value, site, owner, member, emitted }]) =>
    possibilities(evaluator, value, []).map((entry): Dependency => {
      const token = tokenOf(entry.value);
      // An unseen parent's `@Inject` wins over a child's type, but nobody would ship that for a class of their own.
      const doubt = emitted && token.kind !== 'class' && token.kind !== 'empty' ? reflected.doubt : undefined;
      const optional = reflected.optional.has(place);
      return {
        token,
        when: entry.when,
        forwardRef: entry.forwardRef,
        place,
        site,
        owner,
        member,
        emitted,
        optional,
        doubt,
      };
    }),
  );
}

function reflectBase(base: Value | undefined): Reflected {
  const reflected: Reflected = { types: [], declared: new Map(), optional: new Set() };
  if (!base || base.kind === 'object') return reflected;
  const described = describedClass(base);
  if (!described) {
    const reason = base.kind === 'choice' ? 'it depends on a condition' : reasonOf(base);
    return { ...reflected, doubt: `its base class may choose the token, and ${reason}` };
  }
  for (const [index, { token, byType, optional }] of (described.parameters ?? []).entries()) {
    reflected.types.push({ value: token });
    if (!byType) reflected.declared.set(index, { value: token });
    if (optional) reflected.optional.add(index);
  }
  for (const [key, { token, optional }] of Object.entries(described.properties ?? {})) {
    reflected.declared.set(key, { value: token, member: key });
    if (optional) reflected.optional.add(key);
  }
  return reflected;
}

function reflectClass(evaluator: Evaluator, owner: ClassValue, reflected: Reflected): void {
  const parameters = constructorOf(owner.node)?.value.parameters;
  const decorated = owner.node.decorators ?? parameters?.find((parameter) => parameter.decorators);
  if (parameters && decorated) {
    const typed = /\.[cm]?tsx?$/.test(owner.file.path);
    const requests = parameters.map((parameter) => byType(evaluator, owner, parameter));
    if (typed) reflected.types = requests;
    for (const [index, parameter] of parameters.entries()) {
      reflectDecorators(evaluator, owner, parameter, index, () => requests[index] ?? { value: UNDEFINED }, reflected);
    }
  }
  for (const member of owner.node.members) {
    if (member.kind !== 'field' || member.static || typeof member.key !== 'string') continue;
    reflectDecorators(evaluator, owner, member, member.key, () => byType(evaluator, owner, member), reflected);
  }
  for (const decorator of decoratorsOf(evaluator, owner)) {
    if (decorator.id === '@nestjs/common:Dependencies') {
      reflected.types = decorator.args
        .flatMap((arg): Value[] => (arg.kind === 'array' ? entriesOf(evaluator, arg).map(({ value }) => value) : [arg]))
        .map((value) => ({ value, site: decorator.site, owner }));
    } else if (writesInjectionMetadata(decorator) || decorator.opaque?.cause === 'unreadable') {
      const value = unknown('dynamic', `a decorator of ${owner.name} may rewrite its dependencies`);
      reflected.types = reflected.types.map((request) => ({ ...request, value, emitted: undefined }));
    }
  }
}

function writesInjectionMetadata({ id, args }: AppliedDecorator): boolean {
  if (id !== 'global:Reflect.defineMetadata') return false;
  const [key = UNDEFINED] = args;
  return key.kind === 'external'
    ? /DEPS_METADATA|PARAMTYPES/.test(key.name)
    : INJECTION_METADATA.test(textOf(key) ?? '');
}

function reflectDecorators(
  evaluator: Evaluator,
  owner: ClassValue,
  node: Parameter | Field,
  place: number | string,
  typed: () => Request,
  reflected: Reflected,
): void {
  // Decorators run from the bottom up, and the last to name a token wins.
  for (const decorator of decoratorsOf(evaluator, owner, node).toReversed()) {
    if (decorator.id === '@nestjs/common:Optional') {
      reflected.optional.add(place);
      continue;
    }
    const value = tokenFrom(evaluator, decorator, node);
    if (value === 'type') reflected.declared.set(place, typed());
    else if (value) reflected.declared.set(place, { ...describe(owner, node), value });
  }
}

function tokenFrom(
  evaluator: Evaluator,
  decorator: AppliedDecorator,
  node: Parameter | Field,
): Value | 'type' | undefined {
  const { id, opaque, site } = decorator;
  if (id === '@nestjs/common:Inject') {
    if (decorator.when !== ALWAYS) return unknown('dynamic', 'its decorator chooses between tokens');
    const [token] = decorator.args;
    // On a property, a token that is undefined falls back to the declared type.
    if (!token || (node.kind === 'field' && token.kind === 'primitive' && !token.value)) return 'type';
    return token;
  }
  const injector = injectorFor(id);
  if (injector) {
    const { args, items } = decorator;
    return evaluator.guarded(undefined, () => injector({ evaluator, args, items, self: UNDEFINED, site }));
  }
  if (id === 'global:Reflect.defineMetadata' && !writesInjectionMetadata(decorator)) return undefined;
  if (node.kind === 'field' && !id.includes(':Inject')) return undefined;
  const [packageName, name] = id.split(':');
  return opaque ?? unknown('external', `@${name} comes from ${packageName}`);
}

function describe(owner: ClassValue, node: Parameter | Field): Omit<Request, 'value'> {
  const name = node.kind === 'field' ? node.key : node.target.kind === 'identifier' && node.target.name;
  return { owner, site: { file: owner.file, span: node }, member: typeof name === 'string' ? name : undefined };
}

function byType(evaluator: Evaluator, owner: ClassValue, node: Parameter | Field): Request {
  const { layout } = evaluator.program;
  // A library's file is compiled with its own options or with the app's, depending on the build.
  const own = layout.settingsOf(owner.file.path);
  const app = evaluator.order ? layout.settingsOf(evaluator.order.entry.path) : own;
  if (own.emitDecoratorMetadata === false && app.emitDecoratorMetadata === false) {
    return { ...describe(owner, node), value: unknown('dynamic', 'emitDecoratorMetadata is off') };
  }
  const strict = own.strictNullChecks === app.strictNullChecks ? own.strictNullChecks : undefined;
  const isRest = node.kind === 'parameter' && node.rest;
  const type = isRest && node.type?.form === 'array' ? node.type.element : node.type;
  const emitted = emittedType(evaluator, owner, type, { file: owner.file, span: node }, strict);
  return { ...describe(owner, node), value: emitted.value, emitted };
}

export function scopeFrom(option: Value): InjectionScope | undefined {
  if (option.kind === 'primitive' && option.value === undefined) return undefined;
  const name = option.kind === 'external' ? option.name : undefined;
  if (name === 'Scope.REQUEST') return 'request';
  if (name === 'Scope.TRANSIENT') return 'transient';
  return name === 'Scope.DEFAULT' ? 'default' : 'unknown';
}

/** The nearest `@Injectable` or `@Controller` in a class's lineage decides its scope. */
export function scopeOf(evaluator: Evaluator, built: ClassValue): InjectionScope {
  for (const owner of lineageOf(evaluator, built).classes) {
    const decorator = decoratorsOf(evaluator, owner).find(
      ({ id }) => id === '@nestjs/common:Injectable' || id === '@nestjs/common:Controller',
    );
    if (!decorator) continue;
    const [options] = decorator.args;
    if (options?.kind === 'object') return scopeFrom(evaluator.member(options, 'scope')) ?? 'default';
    return options && isOpaque(options) && decorator.id.endsWith('Injectable') ? 'unknown' : 'default';
  }
  return 'default';
}
