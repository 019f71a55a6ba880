import { lineAt, type Place, placeOf, type SourceFile } from '../facts/source-file.js';
import type { Unchecked } from '../findings/finding.js';
import { uncheckedAngular } from '../frameworks/angular/angular-model.js';
import { uncheckedWiring } from '../frameworks/nest/coverage.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import { prismaSchemaOf } from '../frameworks/orm/prisma.js';
import { uncheckedRoutes } from '../frameworks/react-router/coverage.js';
import { routerModelOf } from '../frameworks/react-router/router-model.js';
import type { Program, Table } from '../resolve/program.js';

export function unreadFiles(files: Iterable<SourceFile>): Unchecked[] {
  return [...files].flatMap((file) => {
    const { problem } = file.facts;
    return problem ? [{ file: file.path, line: lineAt(file, problem.pos), reason: problem.reason }] : [];
  });
}

/** A layout finds its problems as it is asked questions, and the wiring asks the most. */
export const UNCHECKED_WIRING: Table<{ gaps: { place: Place; reason: string }[]; layout: Unchecked[] }> = {
  name: 'unchecked wiring',
  build: (program: Program) => ({
    gaps: uncheckedWiring(nestModelOf(program)).map(({ site, reason }) => ({ place: placeOf(site), reason })),
    layout: program.layout.problems(),
  }),
};

/** What the framework models and the layout had to leave open. `isAsked` picks the models, by category of rule. */
export function uncheckedModels(program: Program, isAsked: (category: string) => boolean = () => true): Unchecked[] {
  const within = <T>(category: string, find: () => T[]): T[] => (isAsked(category) ? find() : []);
  const wiring = isAsked('wiring') ? program.table(UNCHECKED_WIRING) : { gaps: [], layout: [] };
  const gaps = [
    ...wiring.gaps.map(({ place, reason }) => ({ site: program.siteAt(place), reason })),
    ...within('angular', () => uncheckedAngular(program)),
    ...within('react-router', () => uncheckedRoutes(routerModelOf(program))),
  ];
  const places = gaps.map(({ site, reason }) => ({
    file: site.file.path,
    line: lineAt(site.file, site.span.pos),
    reason,
  }));
  const all = [
    ...places,
    ...wiring.layout,
    ...program.layout.problems(),
    ...within('schema', () => prismaSchemaOf(program).problems),
  ];
  return [...new Map(all.map((entry) => [JSON.stringify(entry), entry])).values()];
}
