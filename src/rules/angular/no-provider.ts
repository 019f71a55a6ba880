import type { Site } from '../../facts/source-file.js';
import type { Severity } from '../../findings/finding.js';
import { angularModelOf } from '../../frameworks/angular/angular-model.js';
import { type AngularApp, CERTAIN, LIKELY, type Missing } from '../../frameworks/angular/model.js';
import { declarationOf, HTTP_CLIENT, isCommonPipe, isExport } from '../../frameworks/angular/tokens.js';
import { labelOf } from '../../frameworks/tokens.js';
import type { Blame, Change, ProjectRule, Report } from '../rule.js';
import {
  capitalised,
  type Failure,
  merged,
  namedConsumer,
  namedToken,
  pathAlong,
  sitesAlong,
} from './shared/failures.js';
import { providersOnBase, supplySites } from './shared/lost-supply.js';

export const noProvider: ProjectRule = {
  id: 'angular/no-provider',
  severity: 'error',
  description: 'Something that an Angular app builds needs a token that none of its injectors provides (NG0201).',
  scope: 'project',
  check(program) {
    const { apps } = angularModelOf(program);
    const failures = apps.flatMap((app) =>
      app.missing.flatMap((missing): Failure[] => {
        const severity = severityOf(missing, apps);
        const subject = [namedConsumer(missing.consumer), namedToken(missing.dependency.token)];
        return severity ? [{ app, subject, severity, report: (where) => describe(app, missing, severity, where) }] : [];
      }),
    );
    return merged(failures, apps);
  },
};

/** Where the same code works in another place, this may be a place that never comes to use it. */
function severityOf({ certainty, dependency, dropped }: Missing, apps: readonly AngularApp[]): Severity | undefined {
  const worst = dropped ? 'warning' : 'error';
  if (certainty === CERTAIN) return worst;
  const worksElsewhere = apps.some(({ supplied }) => supplied.has(dependency));
  if (certainty === LIKELY) return worksElsewhere ? 'warning' : worst;
  return worksElsewhere ? undefined : 'warning';
}

function describe(app: AngularApp, missing: Missing, severity: Severity, where: string): Omit<Report, 'subject'> {
  const { consumer, dependency, trail, dropped } = missing;
  const { because, help } = diagnose(app, missing);
  const throws = severity === 'error' ? 'Angular throws NG0201' : 'If that code runs, Angular throws NG0201';
  const outcome = dropped
    ? `Angular may go on without ${dropped}, which is optional, instead of throwing NG0201`
    : throws;
  return {
    at: placeOf(missing),
    message: `${capitalised(consumer.name)} needs ${labelOf(dependency.token)}, but ${because}. ${outcome}${where}.`,
    help,
    path: pathAlong(trail, { name: dependency.token.name, role: 'missing' }),
    blame: (change) => blame(app, missing, change),
    repairs: async function* (context) {
      // Editing code needs the compiler, which loads only when a repair is wanted.
      const { repairMissing } = await import('./repairs/providers.js');
      yield* repairMissing(app, missing, context);
    },
  };
}

/** The injection itself, unless it is inherited or in a helper: then the class that Angular builds. */
function placeOf({ consumer: { type, site }, dependency }: Missing): Site {
  const { file, span } = dependency.site;
  return !type || (file === type.file && type.node.pos <= span.pos && span.end <= type.node.end)
    ? dependency.site
    : site;
}

function diagnose(
  app: AngularApp,
  { consumer, dependency, injector, onElement }: Missing,
): { because: string; help: string } {
  const { token, self, skipSelf, host } = dependency;
  const name = labelOf(token);
  const limit = self ? 'self' : host && onElement ? 'host' : skipSelf ? 'skipSelf' : undefined;
  if (limit) {
    return {
      because: `none of the injectors that ${limit} allows provides it`,
      help: `Provide ${name} where the search looks, drop ${limit}, or make the dependency optional.`,
    };
  }
  const elsewhere = app.providerOf(token);
  if (elsewhere) {
    const from = onElement ? `above ${consumer.name}` : `visible from ${injector}, which builds it`;
    return {
      because: `it is in ${elsewhere}, and not in any injector ${from}`,
      help: `Provide ${name} in ${injector}, or provide ${consumer.name} beside it.`,
    };
  }
  if (isCommonPipe(token)) {
    return {
      because: 'nothing provides it: importing a pipe makes it usable in templates only',
      help: `Add ${name} to the providers of the component or the app.`,
    };
  }
  if (isExport(token, HTTP_CLIENT)) {
    return {
      because: 'nothing provides it, and Angular does so itself only from version 21',
      help: 'Add provideHttpClient() to the providers of the app.',
    };
  }
  const own =
    token.kind === 'class'
      ? ", or give it providedIn: 'root'"
      : token.kind === 'symbol'
        ? ', or give it a factory'
        : '';
  return { because: 'nothing provides it', help: `Provide ${name} in the app, a route or a component${own}.` };
}

function blame(app: AngularApp, missing: Missing, change: Change): Blame {
  const { consumer, dependency, trail } = missing;
  const decorators = (type: typeof consumer.type): Site[] =>
    type?.node.decorators?.map((span) => ({ file: type.file, span })) ?? [];
  const { value } = dependency.token;
  const declared = value.kind === 'class' ? decorators(value) : (declarationOf(dependency.token) ?? []);
  return {
    suspects: [
      supplySites(providersOnBase(app, missing, change)),
      dependency.site,
      declared,
      sitesAlong(trail),
      decorators(consumer.type),
    ].flat(),
  };
}
