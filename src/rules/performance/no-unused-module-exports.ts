import { NEVER } from '../../evaluate/condition.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { Listing, NestApp, NestModule } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import { labelOf } from '../../frameworks/tokens.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { filesImporting, mentionsOf } from '../shared/mentions.js';
import { named } from '../shared/nest-classes.js';
import { mayBeUsedUnseen } from '../shared/registrations.js';
import { namedToken } from '../wiring/shared/failures.js';

export const noUnusedModuleExports: ProjectRule = {
  id: 'performance/no-unused-module-exports',
  severity: 'info',
  description: 'A module exports a provider that no other module injects.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    const { apps } = nestModelOf(program);
    const settled = new Set(apps.flatMap(possiblyUsedExports));
    const moduleFiles = new Set(
      apps.flatMap(({ modules }) => modules.flatMap(({ imports }) => imports.flatMap(({ sites }) => sites[0]?.file))),
    );
    for (const module of apps.flatMap(({ modules }) => modules)) {
      const { value: type } = module.type;
      if (type.kind !== 'class' || !module.loadedBy) continue;
      const unused = [...module.exports].flatMap(([key, [listing]]) =>
        listing && module.providers.has(key) && !settled.has(exportKey(module, key)) ? [listing] : [],
      );
      for (const { token } of unused) settled.add(exportKey(module, token.key));
      if (!unused.length || mayBeUsedUnseen(program, type)) continue;
      // A module that no app loads at start, such as a lazy one, may import it too.
      if (filesImporting(program, type).some((file) => !moduleFiles.has(file))) continue;
      for (const listing of unused) if (!mayBeLookedUp(program, listing)) yield reportOf(type, module, listing);
    }
  },
};

function exportKey(module: NestModule, tokenKey: string): string {
  return `${module.type.key}\n${tokenKey}`;
}

/** The exports that another module injects, or that are in view of a module whose needs are not all known. */
function possiblyUsedExports({ modules, injections }: NestApp): string[] {
  const used = injections.flatMap(({ consumer, supply }) =>
    supply && supply.provider.host !== consumer.host ? exportKey(supply.provider.host, supply.provider.token.key) : [],
  );
  const doubtful = new Set([
    ...modules.filter(({ unreadProviders }) => unreadProviders.length),
    ...injections.flatMap(({ consumer, dependency }) => (dependency.token.kind === 'unknown' ? consumer.host : [])),
  ]);
  const globals = modules.filter(({ global }) => global !== NEVER);
  const imported = [...doubtful, ...modules.filter(({ opaque }) => opaque)].flatMap(({ imports }) => imports);
  const exposed = new Set([...imported.map(({ to }) => to), ...(doubtful.size ? globals : [])]);
  for (const module of exposed) {
    for (const { to, token } of module.imports) if (module.exports.has(token.key)) exposed.add(to);
  }
  // A package can ask for a string, or for one of its own classes, without the repository showing it.
  const forPackages = globals.flatMap((module) =>
    [...module.exports.keys()].flatMap((key) => (/^(text|external|call):/.test(key) ? exportKey(module, key) : [])),
  );
  const inView = [...exposed].flatMap((module) => [...module.exports.keys()].map((key) => exportKey(module, key)));
  return [...used, ...forPackages, ...inView];
}

function mayBeLookedUp(program: Program, { token: { value, kind } }: Listing): boolean {
  if (value.kind !== 'class') return kind === 'unknown';
  return mentionsOf(program, value).some(
    ({ parent }) => parent?.kind === 'call' && parent.callee.kind === 'member' && parent.callee.key !== 'push',
  );
}

function reportOf(type: ClassValue, module: NestModule, { token, sites }: Listing): Report {
  return {
    at: sites[0] ?? module.site,
    subject: [named(type), namedToken(token)],
    message: `${type.name} exports ${labelOf(token)}, but no other module injects it from there.`,
    help: `Remove it from the exports of ${type.name}.`,
  };
}
