import { lineageOf } from '../../../evaluate/classes.js';
import { anyOf, type Condition, implies } from '../../../evaluate/condition.js';
import { type AppliedDecorator, type Decorated, decoratorsOf } from '../../../evaluate/decorators.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import { array, type ClassValue, idOf, type Single, textOf, type Value } from '../../../evaluate/value.js';
import type { Site } from '../../../facts/source-file.js';
import type { Expression } from '../../../facts/syntax.js';
import type { Program } from '../../../resolve/program.js';
import { entriesOf } from '../../entries.js';
import { tokenOf } from '../../tokens.js';
import type { NestApp } from '../model.js';
import { loadRoute } from '../module-graph.js';
import { nestModelOf } from '../nest-model.js';
import { middlewareOn } from './middleware.js';
import type { Endpoint } from './model.js';

/** What stands in front of a handler. `unread` is something that may be a guard. `public` marks it as meant to be open. */
export interface Protection {
  kind: 'guard' | 'global guard' | 'middleware' | 'interceptor' | 'role' | 'public' | 'unread';
  name: string;
  /** From the most specific outwards. */
  sites: readonly Site[];
}

const PUBLIC =
  /^(is|allow)?(public|anonymous|unauthenticated|unauthori[sz]ed|unprotected)(route|endpoint|access|key)?$|^(skip|no|bypass|disable|without)(jwt)?(auth(entication|ori[sz]ation)?|guards?)(key|guard)?$/i;
const ROLE = /role|permission|polic(y|ies)|scope|abilit|privilege|authori[sz]|admin|^acl/i;
const AUTHENTICATING = /auth(?!or(?!i[sz]))|jwt|session|api.?key|login|bearer|guard|protect|secur/i;
const SIGNS_IN = /^(auth(entication|ori[sz]ation)?|jwt|session|api.?key)(auth)?interceptor$/i;
const RATE_LIMITING = /throttl|rate.?limit/i;
const DOCUMENTING = /^(@nestjs\/|nestjs-zod|class-)/;

export function protectionsOf(endpoint: Endpoint): Protection[] {
  return endpoint.server.evaluator.memo(findProtections, endpoint);
}

function findProtections(evaluator: Evaluator, endpoint: Endpoint): Protection[] {
  const { server, type, handler } = endpoint;
  const { classes, base } = lineageOf(evaluator, type);
  const onMethod = declaredOn(evaluator, handler.owner, handler.method);
  const onClass = classes.flatMap((owner) => declaredOn(evaluator, owner, owner.node));
  // A mark for guards to skip applies to those that the handler does not ask for itself.
  const marks = [...onMethod, ...onClass].filter(({ kind }) => kind === 'public');
  const own = marks.length > 0 ? [...onMethod, ...marks] : [...onMethod, ...onClass];
  const isGuarded = implies(endpoint.when, anyOf(own.filter(({ kind }) => kind === 'guard').map(({ when }) => when)));
  const protections: Protection[] = own.filter(({ kind }) => kind !== 'guard' || isGuarded);

  if (marks.length === 0 && (handler.kind === 'http' || handler.kind === 'graphql')) {
    const apps = server.app ? [server.app] : nestModelOf(evaluator.program).apps;
    protections.push(...apps.flatMap((app) => app.evaluator.memo(globalGuardsOf, app)));
    if (evaluator.program.derive(hidesGlobalGuard)) protections.push({ kind: 'unread', name: 'APP_GUARD', sites: [] });
  }
  for (const { value, sites } of middlewareOn(endpoint)) {
    const name = nameOf(value);
    if (AUTHENTICATING.test(name)) protections.push({ kind: 'middleware', name, sites });
  }
  if (base?.kind === 'unknown') protections.push({ kind: 'unread', name: 'its base class', sites: [] });
  return protections;
}

function nameOf(value: Single): string {
  if (value.kind === 'object' && value.instanceOf) return value.instanceOf.name;
  if (value.kind === 'function') return value.node.name ?? 'a function';
  if (value.kind !== 'external-call') return tokenOf(value).name;
  return value.constructs ? value.callee.name : `${value.callee.name}(${value.args.map(textOf).join()})`;
}

/** A rate limiter is a guard to Nest, but it lets anyone in. */
function limitsRate(evaluator: Evaluator, guard: Single): boolean {
  const base = guard.kind === 'class' ? lineageOf(evaluator, guard).base : undefined;
  return RATE_LIMITING.test(nameOf(guard)) || (base?.kind === 'external' && base.package === '@nestjs/throttler');
}

type Declared = Protection & { when: Condition };

function declaredOn(evaluator: Evaluator, owner: ClassValue, node: Decorated): Declared[] {
  return decoratorsOf(evaluator, owner, node).flatMap((decorator): Declared[] => {
    const { id, site, when } = decorator;
    if (id === '@nestjs/common:UseGuards') {
      return entriesOf(evaluator, array(decorator.items), [], when)
        .filter(({ value }) => value.kind !== 'primitive' && !limitsRate(evaluator, value))
        .map((entry) => ({
          kind: 'guard',
          name: nameOf(entry.value),
          when: entry.when,
          sites: [...entry.sites, site],
        }));
    }
    const written = writtenName(node.decorators?.find(({ pos }) => pos === site.span.pos)?.expression);
    const meaning = meaningOf(decorator, written);
    return meaning ? [{ ...meaning, when, sites: [site] }] : [];
  });
}

function writtenName(node: Expression | undefined): string {
  if (node?.kind === 'call') return writtenName(node.callee);
  if (node?.kind === 'member' && typeof node.key === 'string') return node.key;
  return node?.kind === 'identifier' ? node.name : '';
}

/** What metadata means is up to the guard that reads it, so only its names can tell. */
function meaningOf(decorator: AppliedDecorator, written: string): Pick<Protection, 'kind' | 'name'> | undefined {
  const { id, opaque } = decorator;
  const isKeyed = id === '@nestjs/common:SetMetadata' || id === 'global:Reflect.defineMetadata';
  if (id === '@nestjs/terminus:HealthCheck') return { kind: 'public', name: '@HealthCheck' };
  const isReflected = id.endsWith('createDecorator') || (opaque !== undefined && comesFromReflector(opaque));
  if (!isKeyed && !isReflected && DOCUMENTING.test(id)) return undefined;

  const [key, value] = isKeyed ? decorator.args : [];
  const keyName = key?.kind === 'symbol' ? key.description : (textOf(key) ?? '');
  const names = [keyName, written, id.slice(id.indexOf(':') + 1)].map((name) => name.replace(/[^a-z]/gi, ''));
  const isOff = value?.kind === 'primitive' ? !value.value : value?.kind === 'array' && value.items.length === 0;
  const name = written === 'SetMetadata' ? `"${keyName}"` : `@${written}`;
  if (names.some((text) => PUBLIC.test(text))) return isOff ? undefined : { kind: 'public', name };
  if (names.some((text) => /^(skip|no|ignore|bypass|disable)/i.test(text))) return undefined;
  if (isKeyed || isReflected)
    return !isOff && names.some((text) => ROLE.test(text)) ? { kind: 'role', name } : undefined;
  if (names.some((text) => AUTHENTICATING.test(text) || ROLE.test(text))) return { kind: 'guard', name };
  return opaque && opaque.cause !== 'external' ? { kind: 'unread', name } : undefined;
}

function comesFromReflector(value: Value): boolean {
  if (value.kind === 'unknown') return value.holds.slice(0, 1).some(comesFromReflector);
  return value.kind === 'external-call' && idOf(value.callee) === '@nestjs/core:Reflector.createDecorator';
}

/** An interceptor can refuse a caller too, but only its name tells that it is meant to. */
function globalGuardsOf(evaluator: Evaluator, app: NestApp): Protection[] {
  return [
    ...globalEnhancers(app, 'APP_GUARD', 'useGlobalGuards')
      .filter(({ value }) => !limitsRate(evaluator, value))
      .map(({ value, sites }): Protection => ({ kind: 'global guard', name: nameOf(value), sites })),
    ...globalEnhancers(app, 'APP_INTERCEPTOR', 'useGlobalInterceptors')
      .map(({ value, sites }): Protection => ({ kind: 'interceptor', name: nameOf(value), sites }))
      .filter(({ name }) => SIGNS_IN.test(name)),
  ];
}

function globalEnhancers(
  { evaluator, modules, root }: NestApp,
  tokenName: string,
  methodName: string,
): { value: Single; sites: Site[] }[] {
  const provided = modules.flatMap((module) =>
    module.consumers
      .filter(({ role, token }) => role === 'global-enhancer' && token.name === tokenName)
      .map(({ class: built, definition, token, sites }) => {
        const given = ['useClass', 'useExisting', 'useValue']
          .map((key) => definition?.slots.get(key)?.value)
          .find(Boolean);
        const value = built ?? (given && given.kind !== 'choice' ? given : token.value);
        return {
          value,
          sites: [
            ...sites,
            ...loadRoute(module)
              .flatMap((edge) => edge.sites)
              .toReversed(),
          ],
        };
      }),
  );
  const used = (root?.calls ?? [])
    .filter(({ method }) => method === methodName)
    .flatMap(({ items, site }) =>
      entriesOf(evaluator, array(items)).map(({ value, sites }) => ({ value, sites: [...sites, site] })),
    );
  return [...provided, ...used];
}

/** Whether `APP_GUARD` is in use somewhere, though no app is seen to have it, and some app is not seen in full. */
function hidesGlobalGuard(program: Program): boolean {
  const { apps } = nestModelOf(program);
  const isSeen = apps.some(({ modules }) =>
    modules.some(({ consumers }) => consumers.some(({ token }) => token.name === 'APP_GUARD')),
  );
  if (isSeen || apps.every(({ gaps }) => gaps.length === 0)) return false;
  return [...program.files.values()].some(({ facts }) =>
    facts.requests.some(({ bindings }) =>
      bindings.some(({ imported, usedAsValue }) => imported === 'APP_GUARD' && usedAsValue),
    ),
  );
}
