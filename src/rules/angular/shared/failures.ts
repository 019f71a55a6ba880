import type { Site } from '../../../facts/source-file.js';
import { type PathStep, SEVERITY_RANK, type Severity } from '../../../findings/finding.js';
import { type AngularApp, type Consumer, stepsOf, type Trail } from '../../../frameworks/angular/model.js';
import { declarationOf } from '../../../frameworks/angular/tokens.js';
import type { Token } from '../../../frameworks/tokens.js';
import type { Named, Report } from '../../rule.js';

const MAX_STEPS = 10;

/** One defect in one app. */
export interface Failure {
  app: AngularApp;
  subject: (string | Named)[];
  severity: Severity;
  /** `where` is empty, or names the failing apps in a repository that has several. */
  report(where: string): Omit<Report, 'subject'>;
}

export function namedConsumer({ name, site }: Consumer): Named {
  return { name, file: site.file };
}

export function namedToken(token: Token): string | Named {
  const file = declarationOf(token)?.file;
  return file ? { name: token.name, file } : token.name;
}

export function keyOf(subject: readonly (string | Named)[], pathOf = (path: string): string => path): string {
  return JSON.stringify(subject.map((part) => (typeof part === 'string' ? part : [part.name, pathOf(part.file.path)])));
}

export function capitalised(text: string): string {
  return text.replace(/^the /, 'The ');
}

/** One report for each defect, however many injectors and apps have it. */
export function merged(failures: readonly Failure[], apps: readonly AngularApp[]): Report[] {
  const groups = new Map<string, { failure: Failure; failing: Set<AngularApp> }>();
  for (const failure of failures) {
    const key = keyOf(failure.subject);
    const seen = groups.get(key);
    if (!seen || SEVERITY_RANK[failure.severity] > SEVERITY_RANK[seen.failure.severity]) {
      groups.set(key, { failure, failing: new Set([failure.app]) });
    } else if (failure.severity === seen.failure.severity) seen.failing.add(failure.app);
  }
  const labelOf = (app: AngularApp): string =>
    apps.some((other) => other.name === app.name && other.site.file !== app.site.file) ? app.site.file.path : app.name;
  return [...groups.values()].map(({ failure, failing }) => {
    const names = [...new Set([...failing].map(labelOf))];
    const where =
      new Set(apps.map(labelOf)).size > 1 ? ` in the app of ${new Intl.ListFormat('en').format(names)}` : '';
    return { ...failure.report(where), subject: failure.subject, severity: failure.severity, apps: names };
  });
}

export function pathAlong(trail: Trail, ...last: PathStep[]): PathStep[] {
  const steps = stepsOf(trail).map(({ name, role }): PathStep => ({ name, role }));
  // The root component is both the app's name and its first consumer.
  const distinct = steps.filter(({ name }, index) => name !== steps[index - 1]?.name);
  return [...distinct.slice(0, MAX_STEPS).reverse(), ...last];
}

/** The lines that make an app build something, nearest first. */
export function sitesAlong(trail: Trail): Site[] {
  return stepsOf(trail).flatMap(({ sites }) => sites);
}
