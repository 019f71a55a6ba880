import { and, NEVER } from '../../evaluate/condition.js';
import type { ClassValue } from '../../evaluate/value.js';
import { handlersOf } from '../../frameworks/nest/endpoints/handlers.js';
import { requestScoped } from '../../frameworks/nest/lifetimes.js';
import type { NestApp, Provider } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { named } from '../shared/nest-classes.js';
import { sharedDepth } from '../shared/registrations.js';
import { loadSites, namedToken } from '../wiring/shared/failures.js';
import { changingStateOf } from './shared/instance-state.js';

const RUNS_ON_EVERY_INSTANCE = /^@nestjs\/(schedule|event-emitter):/;

export const noDuplicateStatefulProviders: ProjectRule = {
  id: 'correctness/no-duplicate-stateful-providers',
  severity: 'warning',
  description: 'Two modules of one app each build their own instance of a provider that keeps state or runs jobs.',
  scope: 'model',
  check(program: Program): Iterable<Report> {
    const reports = new Map<string, Report>();
    for (const app of nestModelOf(program).apps) {
      // Without a root, nothing shows that two modules are ever loaded together.
      for (const [key, report] of app.root ? duplicatesIn(app) : []) if (!reports.has(key)) reports.set(key, report);
    }
    return reports.values();
  },
};

function* duplicatesIn(app: NestApp): Iterable<[string, Report]> {
  const scoped = requestScoped(app);
  const instances = new Map<ClassValue, Provider[]>();
  for (const provider of app.modules.flatMap(({ consumers }) => consumers)) {
    const { class: type, role, scope, definition, host } = provider;
    // A token of its own, or a configured module, asks for a separate instance.
    if (!type || role !== 'provider' || definition || host.dynamic || scope !== 'default' || scoped.has(provider))
      continue;
    if (!instances.get(type)?.push(provider)) instances.set(type, [provider]);
  }
  const injected = new Set(app.injections.map(({ supply }) => supply?.provider));

  for (const [type, providers] of instances) {
    if (providers.length < 2) continue;
    const job = handlersOf(app.evaluator, type).find(({ decorator }) => RUNS_ON_EVERY_INSTANCE.test(decorator.id));
    const state = job ? undefined : changingStateOf(app.evaluator, type);
    const live = job ? providers : state ? providers.filter((provider) => injected.has(provider)) : [];
    const [home, ...copies] = live.toSorted((a, b) => claimOf(b, type) - claimOf(a, type));
    for (const copy of copies) {
      if (!home || !coexist(home, copy) || isConfiguredApart(home, copy)) continue;
      const harm = job
        ? `${job.name} runs once for each of them`
        : `what one keeps in ${state} is not seen by those who inject the other`;
      yield [
        `${type.key}\n${copy.host.type.key}`,
        {
          at: copy.sites[0] ?? copy.host.site,
          subject: [named(type), namedToken(copy.host.type)],
          message: `${copy.host.name} and ${home.host.name} each provide ${type.name}, so the app has separate instances, and ${harm}.`,
          help: `Provide it in ${home.host.name} only, export it from there, and import that module in ${copy.host.name}.`,
          blame: () => ({
            suspects: [copy, home].flatMap(({ sites, host }) => [...sites, ...loadSites(app, host)]),
          }),
        },
      ];
    }
  }
}

/** The module nearest to the class is taken for its home, and among equals one that exports it. */
function claimOf({ host, token }: Provider, { file }: ClassValue): number {
  return 2 * sharedDepth(host.site.file.path, file.path) + Number(host.exports.has(token.key));
}

function coexist(a: Provider, b: Provider): boolean {
  return a.host !== b.host && and(and(a.when, a.host.when), and(b.when, b.host.when)) !== NEVER;
}

/** Each module gives it a value of its own for some token, so two instances are meant. */
function isConfiguredApart(a: Provider, b: Provider): boolean {
  return a.dependencies.some(({ token }) =>
    [a, b].every(({ host }) => host.providers.get(token.key)?.some(({ definition }) => definition)),
  );
}
