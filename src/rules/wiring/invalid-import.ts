import type { NestApp } from '../../frameworks/nest/model.js';
import type { ProjectRule } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { type Failure, loadSites, namedModule, namedToken, pathTo, reportFailures } from './shared/failures.js';

export const invalidImport: ProjectRule = {
  id: 'wiring/invalid-import',
  severity: 'error',
  description: 'A provider, controller or filter is listed among the imports of a module.',
  scope: 'model',
  check: (program) => reportFailures(program, invalidImports),
};

function invalidImports(app: NestApp): Failure[] {
  return app.rejections.flatMap((rejection): Failure[] => {
    if (rejection.kind !== 'not-a-module') return [];
    const { module, entry, decorator, when } = rejection;
    const { name, value } = entry.token;
    const declaration = value.kind === 'class' ? [{ file: value.file, span: value.node }] : [];
    return [
      {
        subject: [namedToken(entry.token), ...namedModule(module)],
        when,
        report: (consequence) => ({
          at: entry.sites[0] ?? module.site,
          message: `${module.name} imports ${name}, but a class marked @${decorator}() is not a module. ${consequence}`,
          help:
            decorator === 'Controller'
              ? `Move ${name} to the controllers of ${module.name}.`
              : `Import the module that exports ${name}, or move it to the providers of ${module.name}.`,
          path: pathTo(module, { name, role: 'missing' }),
          blame: () => ({ suspects: [...entry.sites, ...declaration, ...loadSites(app, module)] }),
          repairs: lazily(({ repairImport }) => repairImport(app, module, entry, decorator)),
        }),
      },
    ];
  });
}
