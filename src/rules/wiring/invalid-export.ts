import type { Site } from '../../facts/source-file.js';
import type { Listing, NestApp, NestModule } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import { labelOf } from '../../frameworks/tokens.js';
import type { Change, ProjectRule } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { type Failure, loadSites, namedModule, namedToken, pathTo, reportFailures } from './shared/failures.js';
import { tokenSites } from './shared/lost-supply.js';

export const invalidExport: ProjectRule = {
  id: 'wiring/invalid-export',
  severity: 'error',
  description: 'A module exports something that is neither its own provider nor a module that it imports.',
  scope: 'model',
  check: (program) => reportFailures(program, invalidExports),
};

function invalidExports(app: NestApp): Failure[] {
  return app.rejections.flatMap((rejection): Failure[] => {
    if (rejection.kind !== 'invalid-export') return [];
    const { module, entry, when } = rejection;
    const label = labelOf(entry.token);
    const owner = module.imports.find(({ to }) => to.exports.has(entry.token.key))?.to;
    return [
      {
        subject: [namedToken(entry.token), ...namedModule(module)],
        when,
        report: (consequence) => ({
          at: entry.sites[0] ?? module.site,
          message: `${module.name} exports ${label}, but neither provides it nor imports it as a module. ${consequence}`,
          help: owner
            ? `Export ${owner.name} instead, which passes on its own exports.`
            : `Add ${label} to the providers or imports of ${module.name}, or remove it from the exports.`,
          path: pathTo(module, { name: label, role: 'missing' }),
          blame: (change) => ({
            suspects: [
              ...ownedOnBase(module, entry, change),
              ...entry.sites,
              ...tokenSites(entry.token),
              ...loadSites(app, module),
            ],
          }),
          repairs: lazily(({ repairExport }, { change }) =>
            repairExport(app, module, entry, change && { change, sites: ownedOnBase(module, entry, change) }),
          ),
        }),
      },
    ];
  });
}

function ownedOnBase(module: NestModule, entry: Listing, change: Change): Site[] {
  return nestModelOf(change.base)
    .apps.flatMap(({ modules }) => modules)
    .filter(({ type }) => type.key === module.type.key)
    .flatMap(({ providers, imports }): Listing[] => [...[...providers.values()].flat(), ...imports])
    .filter(({ token }) => token.key === entry.token.key)
    .flatMap(({ sites, token }) => [...sites, ...tokenSites(token)]);
}
