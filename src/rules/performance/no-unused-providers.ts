import { constructorOf, lineageOf } from '../../evaluate/classes.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import type { ClassValue } from '../../evaluate/value.js';
import { bodyOf } from '../../facts/source-file.js';
import type { ClassMember } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { filesImporting, isWithin, mentionsOf } from '../shared/mentions.js';
import { classSite, LIFECYCLE_HOOKS, named } from '../shared/nest-classes.js';
import { isRequested, type Registration, registrationsOf, registryOf } from '../shared/registrations.js';

const DISCOVERY_TOKENS = ['external:@nestjs/core:DiscoveryService', 'external:@nestjs/core:ModulesContainer'];

export const noUnusedProviders: ProjectRule = {
  id: 'performance/no-unused-providers',
  severity: 'warning',
  description: 'A provider is built, but nothing injects it and it does nothing by itself.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const registrations of registryOf(program).built.values()) {
      const [first] = registrations;
      if (!first || isRequested(program, first.type) || !registrations.every(isPrivateListing)) continue;
      const { type, provider } = first;
      if (mayActAlone(program, first) || isNamedElsewhere(program, type, registrations)) continue;
      yield {
        at: classSite(type),
        subject: [named(type)],
        message: `${provider.host.name} provides ${type.name}, but nothing injects it, looks it up or exports it.`,
        help: `Remove ${type.name} from the providers of ${provider.host.name}, and delete it if nothing else needs it.`,
        blame: ({ base }) => ({
          suspects: [
            ...provider.sites,
            ...registrationsOf(base, type).flatMap(({ app, provider: before }) => [
              ...app.injections.flatMap(({ supply, dependency }) =>
                supply?.provider === before ? (dependency.site ?? []) : [],
              ),
              ...(before.host.exports.get(before.token.key) ?? []).flatMap(({ sites }) => sites),
            ]),
          ],
        }),
      };
    }
  },
};

/** Listed as a plain class, in a module that keeps it to itself and can be read in full. */
function isPrivateListing({ provider: { role, definition, host, token } }: Registration): boolean {
  if (role !== 'provider' || definition || host.type.kind !== 'class') return false;
  return !host.exports.has(token.key) && !host.unreadExports.length && !host.unreadProviders.length;
}

/** Whether building it has an effect, or a framework can find it without being given its token. */
function mayActAlone(program: Program, { app: { evaluator }, type }: Registration): boolean {
  const { classes, base } = lineageOf(evaluator, type);
  if (base || type.key !== `${type.file.path}:${type.name}`) return true;
  const discovers = DISCOVERY_TOKENS.some((key) => registryOf(program).requested.has(key));
  if (discovers && (classes.length > 1 || type.node.implements)) return true;
  return classes.some((owner) => {
    const applied = decoratorsOf(evaluator, owner);
    const isMarked =
      applied.length !== (owner.node.decorators?.length ?? 0) ||
      applied.some(({ id }) => id !== '@nestjs/common:Injectable');
    return isMarked || constructorActs(owner) || owner.node.members.some((member) => memberActs(owner, member));
  });
}

/** Anything but calling `super` and storing a parameter. */
function constructorActs({ file, node }: ClassValue): boolean {
  const own = constructorOf(node);
  return (own ? bodyOf(file, own.value) : []).some((statement) => {
    if (statement.kind !== 'expression') return true;
    const { expression } = statement;
    if (expression.kind === 'assignment') return expression.value.kind !== 'identifier';
    return expression.kind !== 'call' || expression.callee.kind !== 'super';
  });
}

function memberActs({ file }: ClassValue, member: ClassMember): boolean {
  if (member.kind === 'static-block') return false;
  if (member.decorators || LIFECYCLE_HOOKS.has(member.key)) return true;
  let calls = false;
  if (member.kind === 'field' && member.initializer) {
    walk(file, member.initializer, ({ kind }) => {
      calls ||= kind === 'call' || kind === 'this';
      return kind !== 'function';
    });
  }
  return calls;
}

/** `moduleRef.get`, a subclass, a module that is not loaded: any use of the name outside the lists that provide it. */
function isNamedElsewhere(program: Program, type: ClassValue, registrations: readonly Registration[]): boolean {
  const listings = registrations.flatMap(({ provider }) => provider.sites.slice(0, 1));
  return (
    filesImporting(program, type).some((file) => !listings.some((listing) => listing.file === file)) ||
    mentionsOf(program, type).some((mention) => !listings.some((listing) => isWithin(mention, listing)))
  );
}
