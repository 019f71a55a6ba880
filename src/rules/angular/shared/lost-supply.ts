import type { Site } from '../../../facts/source-file.js';
import { angularModelOf } from '../../../frameworks/angular/angular-model.js';
import type { AngularApp, Missing, Provider } from '../../../frameworks/angular/model.js';
import type { Change } from '../../rule.js';
import { keyOf, namedToken } from './failures.js';

/** The providers that the base found for the same dependency, those of the same app first. */
export function providersOnBase(app: AngularApp, { dependency }: Missing, { base, headPathOf }: Change): Provider[] {
  const wanted = keyOf([namedToken(dependency.token)]);
  const isSameApp = ({ site }: AngularApp): number => Number(headPathOf(site.file.path) === app.site.file.path);
  return angularModelOf(base)
    .apps.toSorted((a, b) => isSameApp(b) - isSameApp(a))
    .flatMap(({ supplied }) => [...supplied])
    .filter(([{ site }]) => headPathOf(site.file.path) === dependency.site.file.path)
    .filter(([{ token }]) => keyOf([namedToken(token)], headPathOf) === wanted)
    .flatMap(([, providers]) => [...providers]);
}

/** Every provider's own entry comes before any of the imports that carried one. */
export function supplySites(providers: readonly Provider[]): Site[] {
  const ranked = providers.flatMap(({ sites }) => sites.map((site, rank) => ({ site, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ site }) => site);
}
