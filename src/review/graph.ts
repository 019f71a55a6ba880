import { callGraphOf, type Edge } from '../calls/call-graph.js';
import type { Frame } from '../calls/callables.js';
import { callersOf } from '../calls/callers.js';
import { classTable } from '../calls/class-table.js';
import { didYouMean } from '../config/did-you-mean.js';
import type { FactsStore } from '../facts/facts-store.js';
import { lineAt } from '../facts/source-file.js';
import type { CallEdge, EndpointNode, Graph } from '../findings/graph.js';
import type { Endpoint } from '../frameworks/nest/endpoints/model.js';
import { endpointName, routeName } from '../frameworks/nest/endpoints/names.js';
import { displayPath } from '../frameworks/nest/endpoints/paths.js';
import { endpointsOf } from '../frameworks/nest/endpoints/servers.js';
import { moduleNodes, providerNodes } from '../frameworks/nest/graph.js';
import { routerRoles } from '../frameworks/react-router/roles.js';
import { isInTestFolder, type Program } from '../resolve/program.js';
import type { Snapshot } from '../source/snapshot.js';
import { concealTokens } from './conceal.js';
import { loadProgram } from './load-program.js';

export async function graph(snapshot: Snapshot, store: FactsStore): Promise<Graph> {
  const program = await loadProgram(snapshot, store);
  return {
    providers: providerNodes(program),
    classes: classTable(program),
    calls: callEdges(framesOf(program).flatMap((frame) => callGraphOf(program).edgesFrom(frame))),
    roles: routerRoles(program),
    modules: moduleNodes(program).map(concealTokens),
    endpoints: distinct(endpointsOf(program).flatMap(endpointNodes)),
  };
}

/** The calls into or out of one method or function. Its name can do without the file where that is clear. */
export async function neighbours(
  snapshot: Snapshot,
  store: FactsStore,
  direction: 'callers' | 'callees',
  name: string,
): Promise<CallEdge[]> {
  const program = await loadProgram(snapshot, store);
  const wanted = name.replaceAll('\\', '/').replace(/^\.\//, '');
  const frames = framesOf(program);
  const matches = frames.filter(({ callable }) => callable.id === wanted || callable.label === wanted);
  const ids = [...new Set(matches.map(({ callable }) => callable.id))];
  if (ids.length > 1) throw new Error(`"${name}" is ambiguous. Name one of: ${ids.join(', ')}.`);
  if (ids.length === 0) {
    const known = frames.map(({ callable }) => (wanted.includes(':') ? callable.id : callable.label));
    throw new Error(`Found no method or function "${name}".${didYouMean(wanted, known)}`);
  }
  return callEdges(
    matches.flatMap((frame) =>
      direction === 'callers' ? callersOf(program, frame) : callGraphOf(program).edgesFrom(frame),
    ),
  );
}

function framesOf(program: Program): Frame[] {
  return [...program.files.values()]
    .filter(({ path }) => !isInTestFolder(path))
    .flatMap((file) => callGraphOf(program).callablesIn(file))
    .map((callable) => ({ callable, self: callable.owner }));
}

function callEdges(edges: readonly Edge[]): CallEdge[] {
  return distinct(edges.map(({ from, to }) => ({ from: from.callable.id, to: to.callable.id, via: to.via })));
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

function endpointNodes(endpoint: Endpoint): EndpointNode[] {
  const { kind, owner, method, name } = endpoint.handler;
  const { app } = endpoint.server;
  const place = {
    handler: `${owner.file.path}:${owner.name}.${name}`,
    file: owner.file.path,
    line: lineAt(owner.file, method.pos),
    app: app?.root && app.name,
  };
  if (kind !== 'http') return [{ kind, name: endpointName(endpoint), ...place }];
  return endpoint.routes.map((route) => ({
    kind,
    name: routeName(route),
    method: displayPath(route.verb),
    path: displayPath(route.path),
    ...place,
  }));
}
