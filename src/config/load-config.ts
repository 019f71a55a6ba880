import { folderOf, nameOf } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import { Config, type Scope } from './config.js';
import { DOCTOR_NAMES, mayHoldDoctorConfig, readDoctorFiles, WIRECHECK_FILE } from './config-files.js';
import type { KnownRule, Problem, Settings } from './settings.js';

export interface LoadedConfig {
  /** The defaults when there are problems. */
  config: Config;
  /** Absent when the defaults apply. */
  file?: string;
  problems: Problem[];
  notices: string[];
}

const MISNAMED_FILES = ['.github/wirecheck.yaml', 'wirecheck.yml', '.wirecheck.yml'];
const PACKAGE_MARKER = /\/(package|project|tsconfig\.app|tsconfig\.lib)\.json$/;

export async function loadConfig(snapshot: Snapshot, rules: readonly KnownRule[]): Promise<LoadedConfig> {
  if (snapshot.files.has(WIRECHECK_FILE) || snapshot.opaque.has(WIRECHECK_FILE)) return loadOwn(snapshot, rules);
  const loaded = await loadDoctors(snapshot, rules);
  const misnamed = MISNAMED_FILES.filter((file) => snapshot.files.has(file));
  loaded.notices.push(...misnamed.map((file) => `${file} is not read. Rename it to ${WIRECHECK_FILE}.`));
  return loaded;
}

async function loadOwn(snapshot: Snapshot, rules: readonly KnownRule[]): Promise<LoadedConfig> {
  const file = WIRECHECK_FILE;
  const content = snapshot.opaque.has(file) ? { unreadable: 'a link, which is never followed' } : snapshot.read(file);
  if ('unreadable' in content) {
    const problem = { file, line: 1, key: '', message: `The file is ${content.unreadable}.` };
    return { config: new Config(), problems: [problem], notices: [] };
  }
  const { parseWirecheckFile } = await import('./wirecheck-file.js');
  const { settings, problems } = parseWirecheckFile(file, content.text, rules);
  if (problems.length > 0) return { config: new Config(), problems, notices: [] };
  const config = new Config({ folder: '', settings, fromDoctor: false });
  return { config, file, problems, notices: customRulesNotice(file, settings) };
}

/** nestjs-doctor runs whatever is wrong with its config, so here a fault costs a notice and the faulty entry. */
async function loadDoctors(snapshot: Snapshot, rules: readonly KnownRule[]): Promise<LoadedConfig> {
  const paths = [...snapshot.files.keys()];
  const packageFolders = [...new Set(paths.filter((path) => PACKAGE_MARKER.test(path)).map(folderOf))];
  const candidates = paths
    .filter((path) => mayHoldDoctorConfig(path) && (folderOf(path) === '' || packageFolders.includes(folderOf(path))))
    .sort((a, b) => DOCTOR_NAMES.indexOf(nameOf(a)) - DOCTOR_NAMES.indexOf(nameOf(b)));

  const scopes = new Map<string, Scope & { file: string }>();
  const notices: string[] = [];
  for (const found of readDoctorFiles(snapshot, candidates)) {
    const { file } = found;
    const folder = folderOf(file);
    if (scopes.has(folder)) continue;
    if ('unreadable' in found) {
      notices.push(`${file} was skipped: it is ${found.unreadable}.`);
      continue;
    }
    const { keyName, validate } = await import('./validate.js');
    const { settings, issues } = validate(found.data, rules);
    scopes.set(folder, { folder, file, settings, fromDoctor: true });
    for (const { path, message } of issues) {
      notices.push(`${file}:${found.lineOf(path)}: ${keyName(path) || 'the config'} was skipped. ${message}`);
    }
    notices.push(...customRulesNotice(file, settings));
  }

  const root = scopes.get('');
  const packages = [...scopes.values()].filter((scope) => scope !== root);
  const file = (root ?? packages[0])?.file;
  if (file === undefined) return { config: new Config(), problems: [], notices };
  return { config: new Config(root, packages, packageFolders), file, problems: [], notices };
}

function customRulesNotice(file: string, { customRulesDir }: Settings): string[] {
  if (customRulesDir === undefined) return [];
  return [`${file}: the rules in customRulesDir were not run, because wirecheck never runs a repository's code.`];
}
