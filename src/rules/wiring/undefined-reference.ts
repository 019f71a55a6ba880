import type { EarlyRead } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { isLookedUpLate } from '../../frameworks/nest/lifetimes.js';
import type { Listing, NestApp, Rejection } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import type { Hop } from '../../resolve/symbols.js';
import type { Blame, Change, ProjectRule } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import {
  consumerLabel,
  type Failure,
  loadSites,
  namedModule,
  namedToken,
  pathTo,
  reportFailures,
} from './shared/failures.js';

export const undefinedReference: ProjectRule = {
  id: 'wiring/undefined-reference',
  severity: 'error',
  description: 'A class, module or token is still undefined when a decorator reads it, mostly through an import cycle.',
  scope: 'model',
  supersedes: ['architecture/no-circular-module-deps'],
  check: (program) =>
    reportFailures(program, (app) => [
      ...undefinedDependencies(app),
      ...app.rejections.flatMap((rejection) => failureOf(app, rejection) ?? []),
    ]),
};

const BREAK_THE_CYCLE =
  'Break the import cycle: import from the declaring file, or move what both files need to a third.';

function earlyReadOf({ token }: Pick<Listing, 'token'>): EarlyRead | undefined {
  return token.value.kind === 'primitive' ? token.value.early : undefined;
}

function whyUndefined({ name, site, target }: EarlyRead): string {
  if (site.file === target.file) return `${name} is declared further down in the same file`;
  return `${name} is still undefined then, because an import cycle runs ${site.file.path} before ${target.file.path} has supplied it`;
}

function undefinedDependencies(app: NestApp): Failure[] {
  return app.injections.flatMap((injection): Failure[] => {
    const { consumer, dependency } = injection;
    const read = earlyReadOf(dependency);
    if (injection.status !== 'missing' || !read) return [];
    const { host } = consumer;
    return [
      {
        subject: [
          consumer.class
            ? namedToken({ ...consumer.token, value: consumer.class, name: consumer.name })
            : consumer.name,
          read.name,
          ...namedModule(host),
        ],
        when: injection.when,
        deferred: isLookedUpLate(app, injection) ? consumer : undefined,
        report: (consequence) => ({
          at: dependency.site ?? read.site,
          message: `${consumerLabel(consumer)} names ${read.name} as its file loads, but ${whyUndefined(read)}. Nest cannot build it in ${host.name}. ${consequence}`,
          help: `${BREAK_THE_CYCLE} If the two classes need each other, use @Inject(forwardRef(() => ${read.name})).`,
          path: pathTo(host, { name: consumer.name, role: 'consumer' }, { name: read.name, role: 'missing' }),
          blame: (change) => blameOrder(app, read, change, [...consumer.sites, ...loadSites(app, host)]),
          repairs: lazily(({ repairEarlyDependency }) => repairEarlyDependency(app, injection, read)),
        }),
      },
    ];
  });
}

function failureOf(app: NestApp, rejection: Rejection): Failure | undefined {
  const { when } = rejection;
  if (rejection.kind === 'crash') {
    const { read } = rejection;
    const user = read.moment?.file ?? read.site.file;
    return {
      subject: [
        { name: read.name, file: read.target.file },
        { name: '', file: user },
      ],
      when,
      report: (consequence) => ({
        at: read.site,
        message: `${user.path} throws as it loads: it uses ${read.name}, but ${whyUndefined(read)}. ${consequence}`,
        help: read.site.file === read.target.file ? `Declare ${read.name} before its first use.` : BREAK_THE_CYCLE,
        blame: (change) => blameOrder(app, read, change, []),
        repairs: lazily(({ bypassBarrel }, { program }) => bypassBarrel(program, read)),
      }),
    };
  }
  if (rejection.kind !== 'empty-entry' && rejection.kind !== 'undefined-enhancer') return undefined;
  const { entry } = rejection;
  const read = earlyReadOf(entry);
  const isEntry = rejection.kind === 'empty-entry';
  const module = isEntry ? rejection.module : rejection.user.host;
  const list = isEntry
    ? `${rejection.list} of ${module.name}`
    : `enhancers of ${rejection.user.name} in ${module.name}`;
  const around = [...entry.sites, ...loadSites(app, module)];
  const wraps = isEntry && (rejection.list === 'imports' || rejection.list === 'exports');
  return {
    subject: [list, entry.token.name, ...namedModule(module)],
    when,
    report: (consequence) => ({
      at: entry.sites[0] ?? module.site,
      message: read
        ? `The ${list} list ${read.name}, but ${whyUndefined(read)}. ${consequence}`
        : `The ${list} hold ${entry.token.name}, which Nest rejects. ${consequence}`,
      help: !read
        ? 'Leave the entry out instead, by spreading an empty list or filtering with Boolean.'
        : wraps
          ? `Write forwardRef(() => ${read.name}), or break the import cycle.`
          : BREAK_THE_CYCLE,
      path: pathTo(module, { name: entry.token.name, role: 'missing' }),
      blame: (change) => (read ? blameOrder(app, read, change, around) : { suspects: around }),
      repairs: lazily(({ repairEmptyEntry, bypassBarrel }, { program }) =>
        isEntry ? repairEmptyEntry(app, rejection, read) : read ? bypassBarrel(program, read) : [],
      ),
    }),
  };
}

/** The read itself, then the imports that load its file now, then those that loaded either file before. */
function blameOrder(app: NestApp, read: EarlyRead, change: Change, others: readonly Site[]): Blame {
  const siteOf = ({ file, request }: Hop): Site => ({ file, span: request });
  const files = [read.moment?.file ?? read.site.file, read.target.file];
  const now = files.flatMap((file) => app.evaluator.order?.routeTo(file).toReversed() ?? []);
  const before = nestModelOf(change.base).apps.flatMap(({ evaluator }) =>
    files.flatMap(({ path }) => {
      const file = change.base.files.get(path);
      return (file && evaluator.order?.routeTo(file).toReversed()) ?? [];
    }),
  );
  const declared = read.target.declarations.map((span) => ({ file: read.target.file, span }));
  return { suspects: [read.site, ...[...read.target.hops, ...now, ...before].map(siteOf), ...others, ...declared] };
}
