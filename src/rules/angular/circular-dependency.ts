import { angularModelOf } from '../../frameworks/angular/angular-model.js';
import { type AngularApp, type Cycle, POSSIBLE } from '../../frameworks/angular/model.js';
import type { ProjectRule } from '../rule.js';
import { capitalised, type Failure, keyOf, merged, namedConsumer, pathAlong, sitesAlong } from './shared/failures.js';

export const circularDependency: ProjectRule = {
  id: 'angular/circular-dependency',
  severity: 'error',
  description: 'Angular services, factories or aliases need each other in order to be built (NG0200).',
  scope: 'project',
  check(program) {
    const { apps } = angularModelOf(program);
    return merged(
      apps.flatMap((app) => app.cycles.flatMap((cycle) => failureOf(app, cycle))),
      apps,
    );
  },
};

/** A loop is the same wherever it is entered, so it is told from the member that sorts first. */
function rotated(loop: Cycle['loop']): Cycle['loop'] {
  const keys = loop.map(({ consumer }) => keyOf([namedConsumer(consumer)]));
  const first = keys.indexOf(keys.toSorted()[0] ?? '');
  return [...loop.slice(first), ...loop.slice(0, first)];
}

function failureOf(app: AngularApp, cycle: Cycle): Failure[] {
  const loop = rotated(cycle.loop);
  const [first] = loop;
  if (!first) return [];
  const names = loop.map(({ consumer }) => consumer.name);
  const needed = loop.length > 1 ? [...names.slice(1), first.consumer.name].join(', which needs ') : 'itself';
  const isCertain = cycle.certainty > POSSIBLE;
  const [entered, ...others] = cycle.loop.map(({ consumer }) => consumer.name);
  const suspects = [
    ...loop.map(({ dependency }) => dependency.site),
    ...loop.flatMap(({ provider }) => provider.sites),
    ...sitesAlong(cycle.trail),
  ];
  const report: Failure['report'] = (where) => ({
    at: first.dependency.site,
    message: `${capitalised(first.consumer.name)} needs ${needed}. ${isCertain ? '' : 'If that code runs, '}Angular throws NG0200${where}.`,
    help: 'Move what they share into a service of its own, or inject Injector and get one of them when it is first used. forwardRef does not break the loop.',
    path: pathAlong(cycle.trail, ...others.map((name) => ({ name, role: 'consumer' as const })), {
      name: entered ?? '',
      role: 'missing',
    }),
    blame: () => ({ suspects }),
  });
  return [
    {
      app,
      subject: loop.map(({ consumer }) => namedConsumer(consumer)),
      severity: isCertain ? 'error' : 'warning',
      report,
    },
  ];
}
