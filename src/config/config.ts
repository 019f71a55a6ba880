import type { ConfigReport } from '../findings/results.js';
import { DOCTOR_SEVERITIES, DOCTOR_SURFACES } from './doctor-defaults.js';
import { matchesGlobs, relativePaths } from './globs.js';
import type { Ignore } from './ignore.js';
import {
  categoryOf,
  type RuleDefaults,
  type RuleOverride,
  type RuleSettings,
  type Settings,
  SURFACES,
} from './settings.js';

/** The settings that govern a folder. */
export interface Scope {
  folder: string;
  settings: Settings;
  fromDoctor: boolean;
}

const SUPPORT_FOLDER = /(^|\/)(node_modules|tests?|__tests__|__mocks__|__fixtures__|mocks?|seeders?)\//;
const SUPPORT_FILE = /\.(spec|test|e2e-spec|e2e-test|d|mock|seed|seeder)\.[cm]?[jt]sx?$/;
const OUTPUT_FOLDER = /(^|\/)(dist|build|coverage)\//;
const TOOL_CONFIG = /^[^/]*\.config\.[cm]?[jt]s$/;

/** Answers the analysis's questions about one repository's config. `new Config()` is the defaults. */
export class Config {
  readonly minScore: number | undefined;
  readonly failOn: ConfigReport['failOn'];
  readonly reviewDrafts: boolean;
  readonly comments: boolean;
  /** For `filterIgnored`. */
  readonly ignore: Ignore | undefined;
  readonly #packages: Scope[];
  readonly #subjects = new Map<string, boolean>();

  constructor(
    private readonly root: Scope = { folder: '', settings: {}, fromDoctor: false },
    packages: Scope[] = [],
    /** The folders, besides the root, that globs are relative to. */
    private readonly packageFolders: string[] = [],
  ) {
    const { minScore, failOn = 'error', reviewDrafts = true, comments = true, ignore } = root.settings;
    this.minScore = minScore;
    this.failOn = failOn;
    this.reviewDrafts = reviewDrafts;
    this.comments = comments;
    this.#packages = packages.toSorted((a, b) => b.folder.length - a.folder.length);
    const own = this.#packages.map(({ folder, settings }) => ({ folder, ignore: settings.ignore }));
    this.ignore =
      ignore || own.some((scope) => scope.ignore) ? { ...ignore, packageFolders, packages: own } : undefined;
  }

  /** Whether a rule is enabled anywhere in the repository. */
  runs(ruleId: string): boolean {
    return [this.root, ...this.#packages].some((scope) => isEnabled(scope, ruleId));
  }

  /** Whether a rule reports errors or warnings anywhere in the repository. */
  mayWarn(rule: RuleDefaults): boolean {
    return [this.root, ...this.#packages].some(
      ({ folder }) => this.settingsFor(rule, `${folder}/`).severity !== 'info',
    );
  }

  /** Whether a rule is enabled for a file and may report in it. */
  runsOn(ruleId: string, path: string): boolean {
    if (!isEnabled(this.#scopeOf(path), ruleId)) return false;
    // A seeder that an app loads can stop it from booting, whatever its name.
    return categoryOf(ruleId) === 'wiring' ? this.isSelected(path) : this.isSubject(path);
  }

  /** Whether rules judge a file. One that they do not still feeds the graph. */
  isSubject(path: string): boolean {
    const isSubject = this.#subjects.get(path) ?? (!this.#isExcludedByDefault(path) && this.isSelected(path));
    this.#subjects.set(path, isSubject);
    return isSubject;
  }

  /** Whether `include` and `exclude` let a file through. */
  isSelected(path: string): boolean {
    const { include, exclude } = this.root.settings;
    const matches = (globs: string[]): boolean =>
      relativePaths(path, this.packageFolders).some((relative) => matchesGlobs(globs, relative));
    // `include` is written with code in mind, and is not meant to switch off the schema rules.
    const included = !include?.length || path.endsWith('.prisma') || matches(include);
    return included && !(exclude && matches(exclude));
  }

  /** A rule's defaults with the config laid over them. */
  settingsFor(rule: RuleDefaults, path: string): RuleSettings {
    const scope = this.#scopeOf(path);
    const { severity, surfaces, options, excludeClasses } = overrideOf(scope, rule.id);
    const inherited = scope.fromDoctor
      ? { severity: DOCTOR_SEVERITIES[rule.id], surfaces: DOCTOR_SURFACES[rule.id] }
      : {};
    return {
      severity: severity ?? inherited.severity ?? rule.severity,
      surfaces: surfaces ?? inherited.surfaces ?? rule.surfaces ?? SURFACES,
      options: { ...rule.options, ...options, ...(excludeClasses && { excludeClasses }) },
    };
  }

  /** All that the answers depend on. */
  toJSON(): unknown {
    return [this.root, this.#packages, this.packageFolders];
  }

  #scopeOf(path: string): Scope {
    return this.#packages.find(({ folder }) => path.startsWith(`${folder}/`)) ?? this.root;
  }

  #isExcludedByDefault(path: string): boolean {
    if (SUPPORT_FOLDER.test(path) || SUPPORT_FILE.test(path)) return true;
    // Under src/, a folder named "build" is a feature. nestjs-doctor makes no such exception.
    const outsideSource = this.#scopeOf(path).fromDoctor ? path : path.replace(/(^|\/)src\/.*/s, '$1');
    return (
      OUTPUT_FOLDER.test(outsideSource) || relativePaths(path, this.packageFolders).some((to) => TOOL_CONFIG.test(to))
    );
  }
}

function isEnabled(scope: Scope, ruleId: string): boolean {
  return scope.settings.categories?.[categoryOf(ruleId)] !== false && overrideOf(scope, ruleId).enabled !== false;
}

function overrideOf({ settings }: Scope, ruleId: string): RuleOverride {
  const setting = settings.rules?.[ruleId] ?? true;
  if (typeof setting === 'boolean') return { enabled: setting };
  return typeof setting === 'string' ? { severity: setting } : setting;
}
