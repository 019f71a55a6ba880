import type { CycleDoubt, NestApp } from '../../frameworks/nest/model.js';
import type { ProjectRule } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { type Failure, loadSites, namedModule, namedToken, pathTo, reportFailures } from './shared/failures.js';

export const circularDependency: ProjectRule = {
  id: 'wiring/circular-dependency',
  severity: 'error',
  description: 'Providers wait for each other, and none of them uses forwardRef.',
  scope: 'model',
  check: (program) => reportFailures(program, cycles),
};

const CAVEATS: Record<CycleDoubt, string> = {
  optional: 'will boot only if Nest happens to reach the optional dependency last',
  scoped: 'can fail or hang when they are first used, since they are built then and not every link uses forwardRef',
};

function cycles(app: NestApp): Failure[] {
  return app.rejections.flatMap((rejection): Failure[] => {
    const [first] = rejection.kind === 'provider-cycle' ? rejection.loop : [];
    if (rejection.kind !== 'provider-cycle' || !first) return [];
    const { loop, when } = rejection;
    const { host, name } = first.consumer;
    const needed = [...loop.slice(1).map(({ consumer }) => consumer.name), name];
    const suspects = [
      ...loop.flatMap(({ dependency }) => dependency.site ?? []),
      ...loop.flatMap(({ consumer }) => [...consumer.sites, ...loadSites(app, consumer.host)]),
    ];
    return [
      {
        subject: [...loop.map(({ consumer }) => namedToken(consumer.token)), ...namedModule(host)],
        when,
        caveat: rejection.doubt && CAVEATS[rejection.doubt],
        report: (consequence) => ({
          at: first.dependency.site ?? host.site,
          message: `${name} in ${host.name} needs ${needed.join(', which needs ')}, so none of them can be built first. ${consequence}`,
          help: 'Move what they share into a provider of its own, or inject one of the classes with forwardRef.',
          path: pathTo(host, ...loop.map(({ consumer }) => ({ name: consumer.name, role: 'consumer' as const })), {
            name,
            role: 'missing',
          }),
          blame: () => ({ suspects }),
          repairs: lazily(({ repairProviderCycle }) => repairProviderCycle(app, loop)),
        }),
      },
    ];
  });
}
