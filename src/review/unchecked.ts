import { lineAt, type SourceFile } from '../facts/source-file.js';
import type { Unchecked } from '../findings/finding.js';
import { uncheckedAngular } from '../frameworks/angular/angular-model.js';
import { uncheckedWiring } from '../frameworks/nest/coverage.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import { prismaSchemaOf } from '../frameworks/orm/prisma.js';
import { uncheckedRoutes } from '../frameworks/react-router/coverage.js';
import { routerModelOf } from '../frameworks/react-router/router-model.js';
import type { Program } from '../resolve/program.js';
import type { Areas } from './areas.js';

export function unreadFiles(files: Iterable<SourceFile>): Unchecked[] {
  return [...files].flatMap((file) => {
    const { problem } = file.facts;
    return problem ? [{ file: file.path, line: lineAt(file, problem.pos), reason: problem.reason }] : [];
  });
}

/** What the framework models and the layout had to leave open. With `areas`, only where a change can alter that. */
export function uncheckedModels(program: Program, areas?: Areas): Unchecked[] {
  const within = <T>(category: string, find: () => T[]): T[] => (areas?.touches(category) === false ? [] : find());
  const gaps = [
    ...uncheckedWiring(nestModelOf(program)),
    ...within('angular', () => uncheckedAngular(program)),
    ...within('react-router', () => uncheckedRoutes(routerModelOf(program))),
  ];
  const places = gaps.map(({ site, reason }) => ({
    file: site.file.path,
    line: lineAt(site.file, site.span.pos),
    reason,
  }));
  const all = [...places, ...program.layout.problems(), ...within('schema', () => prismaSchemaOf(program).problems)];
  return [...new Map(all.map((entry) => [JSON.stringify(entry), entry])).values()];
}
