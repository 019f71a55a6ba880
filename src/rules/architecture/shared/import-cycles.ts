import type { ModuleImport, NestModule } from '../../../frameworks/nest/model.js';
import { groupBy } from '../../../resolve/group-by.js';

/**
 * The shortest cycle through each `forwardRef`, every cycle's worth of plain imports, and then enough more to name
 * each module that is on one. Listing them all would take exponential time. Each starts at its first module by name.
 */
export function importCycles(modules: readonly NestModule[]): ModuleImport[][] {
  const edges = tangled(modules.flatMap(({ imports }) => imports)).sort(
    (a, b) => compare(a.from, b.from) || compare(a.to, b.to),
  );
  const plain = tangled(edges.filter(({ forwardRef }) => !forwardRef));
  const [all, plainOnly] = [byEnd(edges, 'from'), byEnd(plain, 'from')];
  const cycles = [
    ...plain.map((edge) => shortestCycle(edge, plainOnly)),
    ...edges.flatMap((edge) => (edge.forwardRef ? [shortestCycle(edge, all)] : [])),
  ];
  const covered = new Set(cycles.flat().map(({ from }) => from));
  for (const edge of edges) {
    const cycle = covered.has(edge.from) ? [] : shortestCycle(edge, all);
    for (const { from } of cycle) covered.add(from);
    cycles.push(cycle);
  }
  return cycles.filter((cycle) => cycle.length).map(rotated);
}

function compare(a: NestModule, b: NestModule): number {
  const [first, second] = [`${a.name} ${a.type.key}`, `${b.name} ${b.type.key}`];
  return first < second ? -1 : Number(first > second);
}

function byEnd(edges: readonly ModuleImport[], end: 'from' | 'to'): Map<NestModule, Set<ModuleImport>> {
  return new Map([...groupBy(edges, (edge) => edge[end])].map(([module, group]) => [module, new Set(group)]));
}

/** What is left once the imports that nothing leads to, or that lead nowhere, are peeled off. */
function tangled(edges: readonly ModuleImport[]): ModuleImport[] {
  const [outgoing, incoming] = [byEnd(edges, 'from'), byEnd(edges, 'to')];
  const pending = [...new Set([...outgoing.keys(), ...incoming.keys()])];
  for (const module of pending) {
    const [leaving, arriving] = [outgoing.get(module), incoming.get(module)];
    if (leaving?.size && arriving?.size) continue;
    for (const edge of [...(leaving ?? []), ...(arriving ?? [])]) {
      outgoing.get(edge.from)?.delete(edge);
      incoming.get(edge.to)?.delete(edge);
      pending.push(edge.from, edge.to);
    }
  }
  return edges.filter((edge) => outgoing.get(edge.from)?.has(edge));
}

function shortestCycle(start: ModuleImport, outgoing: Map<NestModule, Set<ModuleImport>>): ModuleImport[] {
  const routes = new Map([[start.to, [start]]]);
  for (const [module, route] of routes) {
    if (module === start.from) return route;
    for (const edge of outgoing.get(module) ?? []) if (!routes.has(edge.to)) routes.set(edge.to, [...route, edge]);
  }
  return [];
}

function rotated(cycle: ModuleImport[]): ModuleImport[] {
  const first = cycle.indexOf(cycle.reduce((best, edge) => (compare(edge.from, best.from) < 0 ? edge : best)));
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}
