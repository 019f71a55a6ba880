import { and } from '../../evaluate/condition.js';
import { requestScoped } from '../../frameworks/nest/lifetimes.js';
import type { Injection, NestApp } from '../../frameworks/nest/model.js';
import type { ProjectRule } from '../rule.js';
import { type Failure, namedModule, pathTo, reportFailures } from './shared/failures.js';

export const requestScopedEnhancer: ProjectRule = {
  id: 'wiring/request-scoped-enhancer',
  severity: 'error',
  description:
    'A global guard, pipe, interceptor or filter needs a request-scoped provider without declaring that scope.',
  scope: 'model',
  check: (program) => reportFailures(program, undeclaredScopes),
};

function undeclaredScopes(app: NestApp): Failure[] {
  const scoped = requestScoped(app);
  return [...scoped].flatMap(([enhancer, cause]): Failure[] => {
    if (!cause || enhancer.role !== 'global-enhancer' || enhancer.scope !== 'default') return [];
    const chain: Injection[] = [];
    for (let link: Injection | undefined = cause; link; link = link.supply && scoped.get(link.supply.provider)) {
      chain.push(link);
    }
    const { host, name, token } = enhancer;
    const needs = chain.map(({ dependency }) => dependency.token.name).join(', which needs ');
    const source = chain.at(-1)?.supply?.provider;
    const suspects = [
      ...chain.flatMap(({ dependency }) => dependency.site ?? []),
      ...(source?.class?.node.decorators ?? []).flatMap((span) =>
        source?.class ? { file: source.class.file, span } : [],
      ),
      ...(source?.sites ?? []),
      ...enhancer.sites,
    ];
    return [
      {
        subject: [enhancer.class ? { name, file: enhancer.class.file } : name, token.name, ...namedModule(host)],
        when: chain.reduce(
          (when, { consumer, dependency }) => and(when, and(consumer.when, dependency.when)),
          host.when,
        ),
        caveat: app.behaviour.checksCustomProviders
          ? undefined
          : 'will not boot on a current Nest, and on an older one runs it with its dependencies undefined',
        report: (consequence) => ({
          at: enhancer.sites[0] ?? host.site,
          message: `${name}, an ${token.name} in ${host.name}, is a singleton but needs ${needs}, which is request-scoped. ${consequence}`,
          help: `Add scope: Scope.REQUEST to this provider, or resolve ${cause.dependency.token.name} through ModuleRef for each request.`,
          path: pathTo(host, { name, role: 'consumer' }, { name: cause.dependency.token.name, role: 'missing' }),
          blame: () => ({ suspects }),
        }),
      },
    ];
  });
}
