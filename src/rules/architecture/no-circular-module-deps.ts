import { ALWAYS, and, NEVER } from '../../evaluate/condition.js';
import type { ModuleImport, NestModule } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import type { Program } from '../../resolve/program.js';
import type { Options, ProjectRule, Report } from '../rule.js';
import { namedToken } from '../wiring/shared/failures.js';
import { importCycles } from './shared/import-cycles.js';

export const noCircularModuleDeps: ProjectRule = {
  id: 'architecture/no-circular-module-deps',
  severity: 'warning',
  description: 'Modules import each other, directly or through others.',
  scope: 'model',
  options: { ignoreForwardRefCycles: false },
  check(program: Program, { ignoreForwardRefCycles }: Options): Iterable<Report> {
    const reports = new Map<string, Report>();
    for (const cycle of nestModelOf(program).apps.flatMap(({ modules }) => importCycles(modules))) {
      const [first] = cycle;
      if (!first || cycle.reduce((all, { when }) => and(all, when), ALWAYS) === NEVER) continue;
      if (ignoreForwardRefCycles && cycle.every(({ forwardRef }) => forwardRef)) continue;
      const key = cycle.map(({ from }) => from.type.key).join('\n');
      if (!reports.has(key)) reports.set(key, first.to === first.from ? selfImport(first) : reportOf(first, cycle));
    }
    return reports.values();
  },
};

/** The compiler makes a class's name usable in its own decorator, so this import is defined, and does nothing. */
function selfImport({ from, sites }: ModuleImport): Report {
  return {
    at: sites[0] ?? from.site,
    subject: [namedToken(from.type)],
    severity: 'info',
    message: `${from.name} imports itself, which adds nothing.`,
    help: 'Remove the import.',
  };
}

function reportOf(first: ModuleImport, cycle: readonly ModuleImport[]): Report {
  const loop = [first.from, ...cycle.map(({ to }) => to)].map(({ name }) => name).join(' → ');
  const plain = cycle.filter(({ forwardRef }) => !forwardRef);
  const isUnbroken = plain.length === cycle.length && cycle.every(({ to }: { to: NestModule }) => !to.dynamic);
  const [bare] = plain;
  const verdict = isUnbroken
    ? 'No import uses forwardRef, so one of them is undefined when its module loads.'
    : bare
      ? `${bare.from.name} imports ${bare.to.name} without forwardRef, which relies on the order in which files load.`
      : 'Every import uses forwardRef, so it works, but none of them can be used without the rest.';
  const { sites, from } = bare ?? first;
  return {
    at: sites[0] ?? from.site,
    subject: cycle.map((edge) => namedToken(edge.from.type)),
    severity: isUnbroken ? undefined : 'info',
    message: `These modules form a cycle: ${loop}. ${verdict}`,
    help: 'Move what they share into a module of its own.',
    blame: () => ({ suspects: cycle.flatMap((edge) => edge.sites) }),
  };
}
