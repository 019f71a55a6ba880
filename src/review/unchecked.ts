import { lineAt, type Place, placeOf, type Site, type SourceFile } from '../facts/source-file.js';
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

interface Gap {
  place: Place;
  reason: string;
}

function gapsOf(found: readonly { site: Site; reason: string }[]): Gap[] {
  return found.map(({ site, reason }) => ({ place: placeOf(site), reason }));
}

/** A layout finds its problems as it is asked questions, and the wiring asks the most. */
export const UNCHECKED_WIRING: Table<{ gaps: Gap[]; layout: Unchecked[] }> = {
  name: 'unchecked wiring',
  build: (program: Program) => ({
    gaps: gapsOf(uncheckedWiring(nestModelOf(program))),
    layout: program.layout.problems(),
  }),
};

export const UNCHECKED_SCHEMAS: Table<Unchecked[]> = {
  name: 'unchecked schemas',
  build: (program: Program) => prismaSchemaOf(program).problems,
};

const FRONT_END_GAPS: readonly (Table<Gap[]> & { category: string })[] = [
  { name: 'unchecked Angular', category: 'angular', build: (program: Program) => gapsOf(uncheckedAngular(program)) },
  {
    name: 'unchecked routes',
    category: 'react-router',
    build: (program: Program) => gapsOf(uncheckedRoutes(routerModelOf(program))),
  },
];

export function frontEndGaps(isAsked: (category: string) => boolean): Table<Gap[]>[] {
  return FRONT_END_GAPS.filter(({ category }) => isAsked(category));
}

/** What the framework models and the layout had to leave open. `isAsked` picks the models, by category of rule. */
export function uncheckedModels(program: Program, isAsked: (category: string) => boolean = () => true): Unchecked[] {
  const wiring = isAsked('wiring') ? program.table(UNCHECKED_WIRING) : { gaps: [], layout: [] };
  const gaps = [...wiring.gaps, ...frontEndGaps(isAsked).flatMap((table) => program.table(table))];
  const all = [
    ...gaps.map(({ place: { path, pos }, reason }) => ({
      file: path,
      line: lineAt(program.fileAt(path), pos),
      reason,
    })),
    ...wiring.layout,
    ...program.layout.problems(),
    ...(isAsked('schema') ? program.table(UNCHECKED_SCHEMAS) : []),
  ];
  return [...new Map(all.map((entry) => [JSON.stringify(entry), entry])).values()];
}
