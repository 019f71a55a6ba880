import type { Site } from '../facts/source-file.js';
import type { Injection, NestModule } from '../frameworks/nest/model.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import type { Program } from '../resolve/program.js';
import { appLabel } from '../rules/wiring/shared/failures.js';

export interface Dependents {
  files: Set<string>;
  modules: Set<string>;
  apps: Set<string>;
}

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
 * What depends on some files through injection, with or without an import of them: the consumers of what they
 * provide, and every module that lists one of their classes.
 */
export function addDependents(program: Program, isChanged: (path: string) => boolean, dependents: Dependents): void {
  const { apps } = nestModelOf(program);
  for (const app of apps) {
    const affect = (module: NestModule): void => {
      if (module.type.kind === 'class') dependents.modules.add(module.name);
      if (app.root) dependents.apps.add(appLabel(app, apps));
    };
    for (const module of app.modules) {
      if (!module.consumers.some((consumer) => consumer.class && isChanged(consumer.class.file.path))) continue;
      affect(module);
      dependents.files.add(module.site.file.path);
    }
    for (const injection of app.injections) {
      if (!sitesOf(injection).some(({ file }) => isChanged(file.path))) continue;
      const { host, class: built } = injection.consumer;
      affect(host);
      dependents.files.add((built ?? host.site).file.path);
    }
  }
}
