import type { ClassValue } from '../../evaluate/value.js';
import type { ModuleRequest } from '../../facts/file-facts.js';
import type { SourceFile } from '../../facts/source-file.js';
import { ambientEvaluator } from '../../frameworks/nest/declared-modules.js';
import { metadataOf } from '../../frameworks/nest/module-metadata.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { moduleFolders } from './shared/module-folders.js';

const INTERNAL_FILE = /\.(repository|entity|schema|guard|interceptor|pipe|filter|strategy)\.\w+$/;
const INTERNAL_NAME = /(Repository|Entity|Schema)$/;

export const noBarrelExportInternals: ProjectRule = {
  id: 'architecture/no-barrel-export-internals',
  severity: 'info',
  description: "A module's index file re-exports its repositories, entities or enhancers.",
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const [folder, modules] of program.derive(moduleFolders)) {
      const file = program.files.get(`${folder}index.ts`);
      const root = file && program.layout.packageRootOf(file.path);
      // A package's entry point has to export whatever its users need.
      if (!file || /^\/?(src\/)?(lib\/)?$/.test(folder.slice(root?.length))) continue;
      for (const request of file.facts.requests) {
        const [name] = internalsIn(program, file, request, modules);
        if (name === undefined) continue;
        yield {
          at: { file, span: request },
          subject: [request.specifier],
          message: `This index file re-exports ${name}, which invites other modules to depend on the internals of ${modules[0]?.name}.`,
          help: 'Re-export only the module, the providers that it exports, and their types.',
        };
      }
    }
  },
};

function internalsIn(
  program: Program,
  file: SourceFile,
  { kind, specifier, bindings, typeOnly }: ModuleRequest,
  modules: readonly ClassValue[],
): string[] {
  const source = (kind === 'star' || kind === 'reexport') && !typeOnly && program.importedFile(file, specifier);
  if (!source) return [];
  const names =
    kind === 'star'
      ? program.symbols.exportNames(source).names
      : bindings.flatMap((binding) => (binding.typeOnly ? [] : binding.imported));
  return names.filter((name) => {
    const target = program.symbols.exportOf(source, name);
    if (target?.kind !== 'declared' || !(INTERNAL_FILE.test(target.file.path) || INTERNAL_NAME.test(name)))
      return false;
    if (target.declarations.every((one) => one.kind === 'interface' || one.kind === 'type-alias')) return false;
    // What the module exports to the injector is its public face.
    return !modules
      .flatMap((module) => metadataOf(ambientEvaluator(program), module)?.exports ?? [])
      .some(({ value }) => value.kind === 'class' && value.file === target.file && value.name === target.name);
  });
}
