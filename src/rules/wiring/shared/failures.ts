import { ALWAYS, anyOf, type Condition, implies } from '../../../evaluate/condition.js';
import { LimitExceeded } from '../../../evaluate/limits.js';
import type { Site } from '../../../facts/source-file.js';
import { type PathStep, SEVERITY_RANK, type Severity } from '../../../findings/finding.js';
import type { NestApp, NestModule, Provider } from '../../../frameworks/nest/model.js';
import { loadRoute } from '../../../frameworks/nest/module-graph.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import type { Token } from '../../../frameworks/tokens.js';
import type { Program } from '../../../resolve/program.js';
import type { Named, Report } from '../../rule.js';

/** One defect in one app. */
export interface Failure {
  subject: (string | Named)[];
  when: Condition;
  /** Failures of one group that together cover every branch are certain, though none is alone. */
  group?: string;
  /** Whether nothing supplies it on any branch, so that it fails whenever a conditional module is loaded. */
  isHopeless?(): boolean;
  /** Set when the app boots, and fails when this is first used. */
  deferred?: Provider;
  /** What the app does, where failing to boot is likely but not certain. It follows "The app". */
  caveat?: string;
  /** `consequence` is a sentence that ends the message. */
  report(consequence: string): Omit<Report, 'subject'>;
}

/** Judges each app alone, then merges what several apps share into one report. */
export function reportFailures(program: Program, failuresIn: (app: NestApp) => Failure[]): Report[] {
  const { apps } = nestModelOf(program);
  const merged = new Map<string, { failure: Failure; severity: Severity; apps: Set<NestApp> }>();
  for (const app of apps) {
    const failures = failuresIn(app);
    for (const failure of failures) {
      const severity = severityWithinLimits(app, failure, failures);
      if (!severity) continue;
      const key = JSON.stringify(
        failure.subject.map((part) => (typeof part === 'string' ? part : [part.name, part.file.path])),
      );
      const seen = merged.get(key);
      if (!seen || SEVERITY_RANK[severity] > SEVERITY_RANK[seen.severity])
        merged.set(key, { failure, severity, apps: new Set([app]) });
      else if (severity === seen.severity) seen.apps.add(app);
    }
  }
  return [...merged.values()].map(({ failure, severity, apps: failing }) => {
    const names = [...new Set([...failing].map((app) => appLabel(app, apps)))];
    const consequence = consequenceOf(
      severity,
      failure,
      [...failing].some(({ root }) => !root) ? undefined : names,
      new Set(apps.map((app) => appLabel(app, apps))).size > 1,
    );
    return { ...failure.report(consequence), subject: failure.subject, severity, apps: names };
  });
}

/** The root module's name, with its entry point where another entry point has a root of the same name. */
export function appLabel({ name, root }: NestApp, apps: readonly NestApp[]): string {
  const isAmbiguous = apps.some((other) => other.name === name && other.root?.entry !== root?.entry);
  return isAmbiguous && root ? `${name} (${root.entry.path})` : name;
}

/** A failure whose conditions are too tangled to compare is not known to happen. */
function severityWithinLimits(app: NestApp, failure: Failure, all: readonly Failure[]): Severity | undefined {
  try {
    return severityOf(app, failure, all);
  } catch (error) {
    if (error instanceof LimitExceeded) return undefined;
    throw error;
  }
}

function severityOf(app: NestApp, failure: Failure, all: readonly Failure[]): Severity | undefined {
  const starts = app.root?.when ?? ALWAYS;
  const certain = failure.deferred || failure.caveat ? 'warning' : 'error';
  if (implies(starts, failure.when)) return certain;
  if (implies(failure.when, anyOf(app.evaluator.refusals))) return undefined;
  const siblings = all.filter(
    (other) => other.group === failure.group && !other.deferred && !implies(starts, other.when),
  );
  if (failure.group !== undefined && implies(starts, anyOf(siblings.map(({ when }) => when)))) return certain;
  return !failure.deferred && failure.isHopeless?.() ? 'warning' : 'info';
}

function consequenceOf(
  severity: Severity,
  { deferred, caveat }: Failure,
  apps: string[] | undefined,
  named: boolean,
): string {
  const listed =
    apps && new Intl.ListFormat('en').format(apps.length > 4 ? [...apps.slice(0, 3), `${apps.length - 3} more`] : apps);
  const who = !apps ? 'An app that loads it' : named ? `The app${apps.length > 1 ? 's' : ''} ${listed}` : 'The app';
  if (deferred) {
    const scope = deferred.scope === 'transient' ? 'transient' : 'request-scoped';
    const branch = severity === 'info' ? ' on some branches of a condition' : '';
    return `${who} will boot on Nest 11.2 and later, because ${deferred.name} is ${scope}, and fail on its first use${branch}.`;
  }
  if (caveat) return `${who} ${caveat}.`;
  if (severity === 'warning') return `${who} will not boot whenever a run-time condition loads that module.`;
  if (severity === 'info') return `${who} will not boot on some branches of a condition that is decided at run time.`;
  return `${who} will not boot.`;
}

export function namedToken({ value, name }: Token): string | Named {
  return value.kind === 'class' ? { name, file: value.file } : name;
}

/** A package's module is told apart by the module that configures it. */
export function namedModule(module: NestModule): (string | Named)[] {
  const importer = module.type.kind === 'class' ? undefined : module.loadedBy?.from;
  return [namedToken(module.type), ...(importer ? namedModule(importer) : [])];
}

export function pathTo(module: NestModule, ...steps: PathStep[]): PathStep[] {
  const modules = [...loadRoute(module).map(({ from }) => from), module];
  return [...modules.map(({ name }): PathStep => ({ name, role: 'module' })), ...steps];
}

/** The lines that make an app load a module, nearest first. */
export function loadSites(app: NestApp, module: NestModule): Site[] {
  const route = loadRoute(module).toReversed();
  return [...route.flatMap(({ sites }) => sites), ...(app.root ? [app.root.site] : [])];
}

export function consumerLabel(consumer: Provider): string {
  if (consumer.recipe === 'class') return consumer.name;
  if (consumer.host.type.kind !== 'class') return 'The options factory';
  return `The ${consumer.recipe === 'alias' ? 'alias' : 'factory for'} ${consumer.name}`;
}
