import { type Place, placeOf } from '../facts/source-file.js';
import type { HandlerKind } from '../frameworks/nest/endpoints/handlers.js';
import type { Endpoint } from '../frameworks/nest/endpoints/model.js';
import { endpointName, handlerSite } from '../frameworks/nest/endpoints/names.js';
import { type Protection, protectionsOf } from '../frameworks/nest/endpoints/protections.js';
import { endpointsOf } from '../frameworks/nest/endpoints/servers.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import type { Program, Table } from '../resolve/program.js';
import { callableOf, type Frame } from './callables.js';
import { type ClassRef, refTo, topLevelClass } from './class-refs.js';
import { ancestry } from './hierarchy.js';

/** An endpoint as plain data: where calls start, and what stands in front of them. */
export interface Entrance {
  /** Among `endpointsOf`. */
  index: number;
  name: string;
  kind: HandlerKind;
  /** The id of the decorator that makes it one. */
  trigger: string;
  /** The class that is built, which can inherit the handler. */
  type: ClassRef;
  /** That class, from its first decorator to its name. */
  header: Place;
  method: string;
  handler: Place;
  /** The app's name and entry point. Empty if no module lists the class. */
  app: string;
  /** How many entries of the app's modules could not be read. */
  gaps: number;
  /** Where the apps are known, a class that none of them lists is dead code or a template. */
  isDead: boolean;
  protections: Barrier[];
}

export type Barrier = Omit<Protection, 'sites'> & { places: Place[] };

export const ENTRANCES: Table<Entrance[]> = {
  name: 'entrances',
  build(program: Program): Entrance[] {
    const hasApps = nestModelOf(program).apps.some(({ root }) => root);
    return endpointsOf(program).map((endpoint, index) => entranceOf(endpoint, index, hasApps));
  },
};

function entranceOf(endpoint: Endpoint, index: number, hasApps: boolean): Entrance {
  const { type, handler, server } = endpoint;
  const { app } = server;
  return {
    index,
    name: endpointName(endpoint),
    kind: handler.kind,
    trigger: handler.decorator.id,
    type: refTo(type),
    header: { path: type.file.path, pos: type.node.pos, end: type.node.namePos + 1 },
    method: handler.name,
    handler: placeOf(handlerSite(endpoint)),
    app: app ? `${app.name} ${app.root?.entry.path}` : '',
    gaps: app?.gaps.length ?? 0,
    isDead: hasApps && !app,
    protections: protectionsOf(endpoint).map(({ kind, name, sites }) => ({ kind, name, places: sites.map(placeOf) })),
  };
}

export function frameOf(program: Program, { index, type, handler }: Entrance): Frame | undefined {
  const self = topLevelClass(program, type) ?? endpointsOf(program)[index]?.type;
  for (const owner of self ? ancestry(program, self) : []) {
    const member = owner.file.path === handler.path && owner.node.members.find(({ pos }) => pos === handler.pos);
    const callable = member && callableOf(owner, member);
    if (callable) return { callable, self };
  }
  return undefined;
}
