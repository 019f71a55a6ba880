import type { Behaviour, Use } from '../../../frameworks/react-router/behaviour.js';
import type { Route } from '../../../frameworks/react-router/model.js';
import type { RouterModel } from '../../../frameworks/react-router/router-model.js';

export interface Host {
  route: Route;
  /** Whether the use happens every time that the route's page is shown. */
  always: boolean;
  /** Whether the use is in a component that the route names. */
  isPage: boolean;
}

/** Each use of one kind, with the routes that are seen to run it. */
export function hostsByUse<Kind extends Use>(
  model: RouterModel,
  pick: (behaviour: Behaviour) => readonly Kind[],
): Map<Kind, Host[]> {
  const hosts = new Map<Kind, Host[]>();
  for (const route of model.routes) {
    for (const { behaviour, always, isPage } of model.renderedBy(route)) {
      for (const use of pick(behaviour)) {
        const host = { route, always: always && use.always, isPage };
        const known = hosts.get(use);
        if (known) known.push(host);
        else hosts.set(use, [host]);
      }
    }
  }
  return hosts;
}

/**
 * Whether a use may be meant for another route than those that it fails in. Shared code often asks first which route
 * it is in, so it is reported only if it can work in none.
 */
export function mayWorkElsewhere(
  model: RouterModel,
  { site }: Use,
  hosts: readonly Host[],
  works: (route: Route) => boolean,
): boolean {
  if (!hosts.some(({ isPage }) => isPage) && model.hasGapsNear(site)) return true;
  return model.routes.some((route) => works(route) && model.reachOf(route).includes(site));
}
