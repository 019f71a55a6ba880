import { ALWAYS } from '../../evaluate/condition.js';
import { chainOf, type Route } from './model.js';
import { combinedPathOf, segmentsOf } from './paths.js';
import { UNKNOWN_TEXT } from './submissions.js';

/** The route whose action runs when a URL ends at this one: the nearest with a path, or else the topmost. */
function ownerOf(route: Route): Route {
  return route.path === '' && route.parent ? ownerOf(route.parent) : route;
}

/**
 * The routes whose action could receive a submission from a route, which is none when no route matches.
 * Undefined when that cannot be told.
 */
export function receiversOf(from: Route, target: string | undefined): Route[] | undefined {
  const [pathname = '', query] = (target ?? '').replace(/#.*/s, '').split('?');
  const isOwn = pathname === '' || pathname === '.';
  // With an optional segment there is no one URL, but each of them leads back to the same route.
  if (target === undefined && /^[^*]*\?[^*]*$/.test(combinedPathOf(from) ?? ''))
    return [from.index ? from : ownerOf(from)];
  const url = resolve(from, pathname);
  const isUnclear = query?.includes(UNKNOWN_TEXT) || /^[\0]|^\w+:|^\/\//.test(pathname);
  if (!url || isUnclear || (!isOwn && from.tree.gaps.length > 0)) return undefined;
  const wantsIndex = (isOwn && from.index) || new URLSearchParams(query).getAll('index').includes('');
  const matches = from.tree.routes.flatMap((route) => {
    const path = route.path === '' && !route.index ? undefined : combinedPathOf(route);
    const score = path === undefined ? undefined : scoreOf(segmentsOf(path), url);
    return score === undefined ? [] : [{ route, score }];
  });
  const isExact = !url.some((segment) => segment.includes(UNKNOWN_TEXT));
  const certain = matches.filter(({ route }) => isExact && route.when === ALWAYS);
  const best = Math.max(...certain.map(({ score }) => score));
  const receivers = matches
    .filter(({ score }) => score >= best)
    .map(({ route }) => (wantsIndex && route.index ? route : ownerOf(route)));
  // With `?index`, an index route takes the place of its parent.
  const replaced = receivers.filter((route) => route.index && route.when === ALWAYS).map(ownerOf);
  const isReplaced = (route: Route): boolean => wantsIndex && !route.index && replaced.includes(route);
  if (receivers.length === 0 && (isOwn || !isExact)) return undefined;
  return [...new Set(receivers)].filter((route) => !isReplaced(route));
}

/** Each leading `..` leaves one route, however many segments its path has. */
function resolve(from: Route, pathname: string): string[] | undefined {
  const segments = segmentsOf(pathname).filter((segment) => segment !== '.');
  const bases = pathname.startsWith('/') ? [] : chainOf(from).filter(({ path }) => path !== '');
  for (; segments[0] === '..'; segments.shift()) bases.pop();
  const base = bases.at(-1);
  const path = base ? combinedPathOf(base) : '';
  if (path === undefined || /[?*]/.test(path) || segments.includes('..')) return undefined;
  return [...segmentsOf(path), ...segments];
}

/** Ranks as React Router does: a static segment over a dynamic one, and both over a splat. Undefined for no match. */
function scoreOf([expected, ...pattern]: readonly string[], url: readonly string[]): number | undefined {
  const [actual, ...rest] = url;
  if (expected === undefined) return actual === undefined ? 0 : undefined;
  if (expected === '*') return -1;
  const name = expected.replace(/\?$/, '');
  const isDynamic = name.startsWith(':');
  const fits =
    actual !== undefined && (isDynamic || actual.includes(UNKNOWN_TEXT) || actual.toLowerCase() === name.toLowerCase());
  const after = fits ? scoreOf(pattern, rest) : undefined;
  if (after !== undefined) return after + (isDynamic ? 4 : 11);
  return name === expected ? undefined : scoreOf(pattern, url);
}
