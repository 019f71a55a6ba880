import { ALWAYS, and } from '../../evaluate/condition.js';
import { groupBy } from '../../resolve/group-by.js';
import { builtOnFirstUse, requestScoped } from './lifetimes.js';
import type { CycleDoubt, Injection, NestApp, Provider, Rejection } from './model.js';

function breaksLoops({ dependencies, scope }: Provider): boolean {
  return dependencies.some(
    ({ forwardRef, token }) => (forwardRef && scope !== 'transient') || token.kind === 'unknown',
  );
}

/**
 * Providers that wait for each other for ever. At boot, Nest does not wait for a singleton that has a `forwardRef`
 * dependency, so one such member breaks the loop. For a request, it does.
 */
export function providerCycles(app: NestApp): Rejection[] {
  const supplied = app.injections.filter(({ supply }) => supply);
  if (!loopsIn(supplied).length) return [];
  const scoped = requestScoped(app);
  const deferred = builtOnFirstUse(app);
  const atBoot = supplied.filter(({ consumer }) => !breaksLoops(consumer) && !deferred.has(consumer));
  const certain = loopsIn(atBoot.filter(({ dependency }) => !dependency.optional));
  const optional = loopsIn(atBoot).filter((loop) => loop.some(({ dependency }) => dependency.optional));
  const later = loopsIn(supplied.filter(({ consumer }) => scoped.has(consumer) || deferred.has(consumer))).filter(
    (loop) => !loop.every((link) => atBoot.includes(link)) && !loop.every(({ dependency }) => dependency.forwardRef),
  );
  return [
    ...certain.map((loop) => cycleOf(loop, undefined)),
    ...optional.map((loop) => cycleOf(loop, 'optional')),
    ...later.map((loop) => cycleOf(loop, 'scoped')),
  ];
}

function loopsIn(injections: readonly Injection[]): Injection[][] {
  const waits = groupBy(injections, ({ consumer }) => consumer);
  const cycles: Injection[][] = [];
  const finished = new Set<Provider>();
  for (const start of waits.keys()) {
    const stack = [{ provider: start, next: 0 }];
    const path: Injection[] = [];
    for (let top = stack.at(-1); top && !finished.has(start); top = stack.at(-1)) {
      const injection = waits.get(top.provider)?.[top.next++];
      const target = injection?.supply?.provider;
      if (!injection || !target) {
        finished.add(top.provider);
        stack.pop();
        path.pop();
      } else if (!finished.has(target)) {
        const index = stack.findIndex(({ provider }) => provider === target);
        if (index >= 0) cycles.push([...path.slice(index), injection]);
        else {
          stack.push({ provider: target, next: 0 });
          path.push(injection);
        }
      }
    }
  }
  return cycles;
}

function cycleOf(found: Injection[], doubt: CycleDoubt | undefined): Rejection {
  const names = found.map(({ consumer }) => consumer.name);
  const first = names.indexOf(names.toSorted()[0] ?? '');
  const when = found
    .flatMap(({ consumer, dependency, supply }) => [consumer.host, consumer, dependency, ...(supply?.route ?? [])])
    .reduce((all, part) => and(all, part.when), ALWAYS);
  return { kind: 'provider-cycle', loop: [...found.slice(first), ...found.slice(0, first)], doubt, when };
}
