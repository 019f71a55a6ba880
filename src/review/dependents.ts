import type { Site, SourceFile } from '../facts/source-file.js';
import type { Injection, NestModule } from '../frameworks/nest/model.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import type { Program, Table } from '../resolve/program.js';
import { appLabel } from '../rules/wiring/shared/failures.js';

export interface Dependents {
  files: Set<string>;
  modules: Set<string>;
  apps: Set<string>;
}

type Row = [path: string, files: string[], modules: string[], apps: string[]];

/** The files that take part in an injection, other than the consumer's own. */
function sitesOf({ consumer, dependency, supply }: Injection): Site[] {
  const { value } = dependency.token;
  const declared = value.kind === 'class' ? [{ file: value.file, span: value.node }] : [];
  const written = (value.kind === 'primitive' || value.kind === 'symbol') && value.site ? [value.site] : [];
  const supplying = supply ? [supply.provider.host, ...supply.route.map(({ from }) => from)] : [];
  const built = supply?.provider.class;
  return [
    ...declared,
    ...written,
    ...(dependency.site ? [dependency.site] : []),
    ...(built ? [{ file: built.file, span: built.node }] : []),
    ...[consumer.host, ...supplying].map(({ site }) => site),
    ...(supply?.global?.loadedBy?.sites ?? []),
  ];
}

/**
 * What depends on each file through injection, with or without an import of it: the consumers of what it provides,
 * and every module that lists one of its classes.
 */
export const DEPENDENTS: Table<Row[]> = {
  name: 'dependents',
  build(program: Program): Row[] {
    const { apps } = nestModelOf(program);
    const byFile = new Map<SourceFile, Dependents>();
    for (const app of apps) {
      const label = appLabel(app, apps);
      const note = (needed: SourceFile, module: NestModule, dependent: SourceFile): void => {
        const dependents = byFile.get(needed) ?? noDependents();
        byFile.set(needed, dependents);
        dependents.files.add(dependent.path);
        if (module.type.kind === 'class') dependents.modules.add(module.name);
        if (app.root) dependents.apps.add(label);
      };
      for (const module of app.modules) {
        for (const consumer of module.consumers)
          if (consumer.class) note(consumer.class.file, module, module.site.file);
      }
      for (const injection of app.injections) {
        const { host, class: built } = injection.consumer;
        for (const { file } of sitesOf(injection)) note(file, host, (built ?? host.site).file);
      }
    }
    return [...byFile].map(([{ path }, { files, modules, apps: labels }]) => [
      path,
      [...files],
      [...modules],
      [...labels],
    ]);
  },
};

export function noDependents(): Dependents {
  return { files: new Set(), modules: new Set(), apps: new Set() };
}

export function addDependents(program: Program, isChanged: (path: string) => boolean, dependents: Dependents): void {
  for (const [path, files, modules, apps] of program.table(DEPENDENTS)) {
    if (!isChanged(path)) continue;
    for (const file of files) dependents.files.add(file);
    for (const module of modules) dependents.modules.add(module);
    for (const app of apps) dependents.apps.add(app);
  }
}
