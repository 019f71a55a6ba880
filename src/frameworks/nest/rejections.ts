import { parentOf } from '../../evaluate/classes.js';
import { and, anyOf, implies, NEVER, not } from '../../evaluate/condition.js';
import { mayBeSame, type Token, tokenOf } from '../tokens.js';
import { classesIn } from './declared-modules.js';
import type { NestApp, NestModule, Rejection } from './model.js';
import { BUILT_IN_TOKENS } from './packages/core.js';
import { mayHide } from './unseen-modules.js';
import { areNamesakes } from './versions.js';

/** A module may export only its own providers and the modules that it imports. */
export function invalidExports(app: NestApp, module: NestModule): Rejection[] {
  const { value: type } = module.type;
  // In a library, the providers behind a static export may come with `forRoot`.
  const isConfigurable =
    type.kind === 'class' && (type.node.extends || type.node.members.some((member) => 'static' in member));
  if (type.kind !== 'class' || (!app.root && isConfigurable && !module.dynamic)) return [];
  return [...module.exports.values()].flat().flatMap((entry): Rejection[] => {
    const { key } = entry.token;
    const owners = [...(module.providers.get(key) ?? []), ...module.imports.filter(({ token }) => token.key === key)];
    const when = and(entry.when, not(anyOf(owners.map((owner) => owner.when))));
    return when === NEVER || mayOwn(app, module, entry.token) ? [] : [{ kind: 'invalid-export', module, entry, when }];
  });
}

function mayOwn({ evaluator, behaviour }: NestApp, module: NestModule, token: Token): boolean {
  if (token.kind === 'unknown' || (BUILT_IN_TOKENS.has(token.key) && /ModuleRef|ApplicationConfig/.test(token.name)))
    return true;
  if (module.unreadProviders.some((gap) => mayHide(evaluator, gap, token))) return true;
  const mayStandIn = (other: Token): boolean =>
    mayBeSame(other, token) || (other.key !== token.key && areNamesakes(behaviour, other, token));
  if ([...module.providers.values()].flat().some((provider) => mayStandIn(provider.token))) return true;
  return module.imports.some(({ to, token: imported }) => {
    if (mayStandIn(imported)) return true;
    if (!to.opaque) return false;
    if (imported.kind === 'unknown') return mayHide(evaluator, to.opaque, token);
    // An unseen `forRoot` can return another class of its package.
    const { value } = imported;
    return value.kind === 'external' && token.value.kind === 'external' && value.package === token.value.package;
  });
}

/** `app.get(X)` in the bootstrap code searches every module, and throws when none has it. */
export function failedLookups({ root, modules, evaluator, behaviour }: NestApp): Rejection[] {
  if (modules[0]?.opaque) return [];
  return (root?.calls ?? []).flatMap(({ method, args: [wanted], when, site }): Rejection[] => {
    if (method !== 'get' || !root || !implies(root.when, when)) return [];
    // A package's modules have more providers inside than their descriptions list.
    if (wanted?.kind !== 'class') return [];
    const token = tokenOf(wanted);
    const mayHave = ({ consumers, unreadProviders, opaque }: NestModule): boolean =>
      consumers.some(
        (consumer) => consumer.token.key === token.key || areNamesakes(behaviour, consumer.token, token),
      ) || [...unreadProviders, ...(opaque ? [opaque] : [])].some((gap) => mayHide(evaluator, gap, token));
    return modules.some(mayHave) ? [] : [{ kind: 'not-found', entry: { token, when, sites: [site] }, when }];
  });
}

/** Uses of something still undefined that throw while the files load, `extends` in any loaded file among them. */
export function crashes({ evaluator }: NestApp): Rejection[] {
  const { order, program } = evaluator;
  for (const file of order?.certain ? [...order.files()] : []) {
    const extendsEarly = file.facts.statements.some((statement) => {
      const parent =
        statement.kind === 'declaration' && statement.value.kind === 'class' ? statement.value.extends : undefined;
      const target = parent?.kind === 'identifier' ? program.symbols.lookUp(file, parent.name) : undefined;
      return target && order?.isTooEarly(target, { file, pos: statement.pos });
    });
    if (extendsEarly) for (const value of classesIn(evaluator, file)) parentOf(evaluator, value);
  }
  return evaluator.crashes.map(({ read, when }) => ({ kind: 'crash', read, when }));
}
