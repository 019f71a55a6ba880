import { invoke } from '../../evaluate/calls.js';
import type { Library } from '../../evaluate/evaluator.js';
import { copyProperties, getMember } from '../../evaluate/members.js';
import {
  array,
  derived,
  type ExternalCall,
  external,
  item,
  type Native,
  object,
  UNDEFINED,
  type Value,
} from '../../evaluate/value.js';
import { PACKAGES } from './names.js';
import { ROUTE_CONFIG_HELPERS } from './route-config.js';

/** The tag and props of a JSX element. */
export function elementOf(value: Value): { tag: Value; props: Value; site: ExternalCall['site'] } | undefined {
  if (value.kind !== 'external-call' || value.callee.package !== 'react' || value.callee.name !== 'jsx') return;
  const [tag = UNDEFINED, props = UNDEFINED] = value.args;
  return { tag, props, site: value.site };
}

/** The name of React Router's export that a value is. */
export function routerExportOf(value: Value): string | undefined {
  return value.kind === 'external' && PACKAGES.includes(value.package) ? value.name : undefined;
}

export function isFragment(tag: Value): boolean {
  if (tag.kind === 'primitive') return tag.value === '';
  return tag.kind === 'external' && tag.package === 'react' && tag.name === 'Fragment';
}

const first: Native = ({ args }) => args[0] ?? UNDEFINED;
const callFirst: Native = ({ evaluator, args, site }) => invoke(evaluator, args[0] ?? UNDEFINED, [], UNDEFINED, site);

const createElement: Native = ({ evaluator, args: [tag = UNDEFINED, given = UNDEFINED], items, site }) => {
  const props = { ...object({}), site };
  copyProperties(evaluator, props, given);
  if (items.length > 2) copyProperties(evaluator, props, object({ children: array(items.slice(2)) }));
  const args = [tag, props];
  const callee = external('react', 'jsx');
  return { kind: 'external-call', callee, args, items: args.map((value) => item(value)), constructs: false, site };
};

const ROUTER: Record<string, Native> = {
  // The tree reader takes elements and objects alike.
  createRoutesFromElements: ({ items }) => array(items.slice(0, 1)),
  createRoutesFromChildren: ({ items }) => array(items.slice(0, 1)),
  createStaticHandler: ({ args }) => ({ ...object({ dataRoutes: args[0] ?? UNDEFINED }), rest: derived([]) }),
};

const BEHAVIOURS = new Map<string, Native>([
  ['react:memo', first],
  ['react:forwardRef', first],
  ['react:useCallback', first],
  ['react:useMemo', callFirst],
  ['react:lazy', (invocation) => getMember(invocation.evaluator, callFirst(invocation), 'default')],
  ['react:createElement', createElement],
  ['mobx-react:observer', first],
  ['mobx-react-lite:observer', first],
  ...PACKAGES.flatMap((name) => Object.entries(ROUTER).map(([key, run]): [string, Native] => [`${name}:${key}`, run])),
  ...Object.entries(ROUTE_CONFIG_HELPERS).map(([key, run]): [string, Native] => [`@react-router/dev:${key}`, run]),
]);

/** Sentry's wrappers of `createBrowserRouter`, `useRoutes` and `Routes`, which route as the originals do. */
const SENTRY_WRAPPER = /^@sentry\/react:(wrapCreate\w+Router|wrapUseRoutes|withSentryReactRouterV\d+Routing)/;

export const reactLibrary: Library = {
  hasOptionalExports: true,
  behaviour: (id) => BEHAVIOURS.get(id) ?? (SENTRY_WRAPPER.test(id) ? first : undefined),
};
