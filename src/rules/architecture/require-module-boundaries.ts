import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { moduleFolders, owningFolder } from './shared/module-folders.js';

const INTERNAL_FOLDER = /(?:^|\/)(repositories|entities|dtos?|guards|interceptors|pipes|strategies)\//;
const FOR_EVERYONE = /(^|\/)(shared|common|core|database|db)\/$/;
const ENTITY_FILE = /(^|\/)entities\/|\.(entity|schema)\.\w+$/;

export const requireModuleBoundaries: ProjectRule = {
  id: 'architecture/require-module-boundaries',
  severity: 'info',
  description: "A file imports from the internal folders of another module's directory.",
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    const folders = program.derive(moduleFolders);
    for (const file of folders.size ? program.files.values() : []) {
      const home = owningFolder(program, file.path);
      for (const request of home ? file.facts.requests : []) {
        const path = request.kind === 'import' && program.importedFile(file, request.specifier)?.path;
        const owner = path && owningFolder(program, path);
        if (!home || !path || !owner || home.startsWith(owner) || owner.startsWith(home)) continue;
        const internal = INTERNAL_FOLDER.exec(path.slice(owner.length))?.[1];
        // A relation has to name the entity at its other end.
        if (!internal || FOR_EVERYONE.test(owner) || (internal === 'entities' && ENTITY_FILE.test(file.path))) continue;
        const name = folders.get(owner)?.[0]?.name;
        yield {
          at: { file, span: request },
          subject: [request.specifier],
          message: `This import reaches into the ${internal} folder of ${name}, which ties this module to how that one is laid out.`,
          help: `Use what ${name} exports, or move the shared code out of both modules.`,
        };
      }
    }
  },
};
