import { implies } from '../../evaluate/condition.js';
import type { Site } from '../../facts/source-file.js';
import { isLookedUpLate } from '../../frameworks/nest/lifetimes.js';
import type { Injection, NestApp } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import type { Program } from '../../resolve/program.js';
import type { Blame, Change, ProjectRule } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { diagnose, wanted } from './shared/diagnosis.js';
import {
  consumerLabel,
  type Failure,
  loadSites,
  namedModule,
  namedToken,
  pathTo,
  reportFailures,
} from './shared/failures.js';
import { findLostLink, suppliedOnBase, supplySites, tokenSites } from './shared/lost-supply.js';

export const unresolvedDependency: ProjectRule = {
  id: 'wiring/unresolved-dependency',
  severity: 'error',
  description: 'A class or factory needs a token that its module cannot see.',
  scope: 'model',
  supersedes: ['correctness/require-inject-decorator', 'correctness/no-app-token-injection'],
  check: (program) => reportFailures(program, (app) => [...missingDependencies(app), ...failedLookups(app)]),
};

function missingDependencies(app: NestApp): Failure[] {
  const missing = app.injections.filter((injection) => injection.status === 'missing');
  return missing.flatMap((injection): Failure[] => {
    const { consumer, dependency } = injection;
    const { token } = dependency;
    if (token.value.kind === 'primitive' && token.value.early) return [];
    const who = consumer.class ? { name: consumer.name, file: consumer.class.file } : consumer.name;
    const what = dependency.emitted?.erased ? wanted(injection) : namedToken(token);
    return [
      {
        subject: [who, what, ...namedModule(consumer.host)],
        when: injection.when,
        group: token.key,
        isHopeless: () => isHopeless(app, injection),
        deferred: isLookedUpLate(app, injection) ? consumer : undefined,
        report: (consequence) => {
          const { because, help } = diagnose(app, injection);
          const say = (reason: string): string =>
            `${consumerLabel(consumer)} needs ${wanted(injection)}, but ${reason}. Nest cannot build it in ${consumer.host.name}. ${consequence}`;
          return {
            at: placeOf(injection),
            message: say(because),
            help,
            path: pathTo(
              consumer.host,
              { name: consumer.name, role: 'consumer' },
              { name: wanted(injection), role: 'missing' },
            ),
            blame: (change) => blame(app, injection, change, say),
            repairs: lazily(({ repairMissing }, context) => repairMissing(app, injection, context)),
          };
        },
      },
    ];
  });
}

/** Apps that share a module often tell by the environment which of them is running, so one that supplies it excuses it. */
function isHopeless(app: NestApp, injection: Injection & { status: 'missing' }): boolean {
  if (injection.supply || !implies(injection.consumer.host.when, injection.when)) return false;
  return !app.evaluator.program.derive(suppliedNeeds).has(needOf(injection));
}

function needOf({ consumer, dependency }: Injection): string {
  return [consumer.host.type.key, consumer.token.key, dependency.token.key].join('\n');
}

function suppliedNeeds(program: Program): Set<string> {
  const injections = nestModelOf(program).apps.flatMap((app) => app.injections);
  return new Set(injections.filter(({ status }) => status !== 'missing').map(needOf));
}

function failedLookups(app: NestApp): Failure[] {
  return app.rejections.flatMap((rejection): Failure[] => {
    const site = rejection.kind === 'not-found' && rejection.entry.sites[0];
    if (!site) return [];
    const { token } = rejection.entry;
    const listedOnBase = ({ base }: Change): Site[] =>
      nestModelOf(base).apps.flatMap((before) =>
        before.modules
          .flatMap(({ providers }) => providers.get(token.key) ?? [])
          .flatMap(({ sites, host }) => [...sites, ...loadSites(before, host)]),
      );
    return [
      {
        subject: ['app.get', namedToken(token), app.name],
        when: rejection.when,
        report: (consequence) => ({
          at: site,
          message: `The bootstrap code asks ${app.name} for ${token.name}, but no module of this app provides it. ${consequence}`,
          help: `Import a module that provides ${token.name}, or add it to the providers of ${app.name}.`,
          blame: (change) => ({ suspects: [site, ...listedOnBase(change)] }),
        }),
      },
    ];
  });
}

/** The parameter, unless it is inherited: then the class that the module builds. */
function placeOf({ consumer, dependency }: Injection): Site {
  const built = consumer.class;
  if (built && dependency.owner !== built)
    return { file: built.file, span: { pos: built.node.namePos, end: built.node.namePos } };
  return dependency.site ?? consumer.sites[0] ?? consumer.host.site;
}

function blame(app: NestApp, injection: Injection, change: Change, say: (reason: string) => string): Blame {
  const { consumer, dependency } = injection;
  const before = suppliedOnBase(app, injection, change);
  const lost = before && findLostLink(app, injection, before, change);
  const built = consumer.class;
  const suspects = [
    ...(lost?.sites ?? []),
    ...(dependency.site ? [dependency.site] : []),
    ...tokenSites(dependency.token),
    ...(before ? supplySites(before.supply) : []),
    ...consumer.sites,
    ...(consumer.usedBy?.sites ?? []),
    ...loadSites(app, consumer.host),
    ...(built ? [{ file: built.file, span: built.node }] : []),
    consumer.host.site,
  ];
  return { suspects, message: lost && say(lost.because) };
}
