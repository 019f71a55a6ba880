import type { Site } from '../../facts/source-file.js';
import type { InjectionCounts } from '../../findings/results.js';
import { labelOf, reasonOf } from '../tokens.js';
import type { Injection, NestModel } from './model.js';

const WORST_FIRST: readonly Injection['status'][] = ['missing', 'unknown', 'resolved'];

function identityOf({ consumer, dependency }: Injection): string {
  const { host, token, name } = consumer;
  const instance = host.type.kind === 'class' ? '' : `${host.site.file.path}:${host.site.span.pos}`;
  return [host.type.key, instance, token.key, name, dependency.place].join('\n');
}

/** Each dependency of each consumer in each module counts once, with its worst outcome among the apps. */
export function countInjections({ apps }: NestModel): InjectionCounts {
  const outcomes = new Map<string, Injection['status']>();
  for (const injection of apps.flatMap(({ injections }) => injections)) {
    const key = identityOf(injection);
    const before = outcomes.get(key) ?? 'resolved';
    outcomes.set(key, WORST_FIRST.find((status) => status === before || status === injection.status) ?? before);
  }
  const counts = { resolved: 0, missing: 0, unknown: 0 };
  for (const status of outcomes.values()) counts[status]++;
  return counts;
}

/** The places where the wiring could not be judged. */
export function uncheckedWiring({ apps }: NestModel): { site: Site; reason: string }[] {
  return apps.flatMap(({ gaps, injections, root }) => [
    ...gaps.map(({ site, what, value }) => ({ site, reason: `Could not read ${what}: ${reasonOf(value)}.` })),
    ...injections.flatMap((injection) => {
      const { consumer, dependency } = injection;
      if (injection.status !== 'unknown') return [];
      const needs =
        dependency.token.kind === 'unknown' ? (dependency.member ?? dependency.token.name) : labelOf(dependency.token);
      const where = root ? ` in ${consumer.host.name}` : '';
      const site = dependency.site ?? consumer.sites[0] ?? consumer.host.site;
      return [{ site, reason: `Could not tell whether ${consumer.name} gets ${needs}${where}: ${injection.reason}.` }];
    }),
  ]);
}
