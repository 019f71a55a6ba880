import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree } from 'jsonc-parser';
import { nameOf } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';

export const WIRECHECK_FILE = '.github/wirecheck.yml';

/** In the order that nestjs-doctor tries them. */
export const DOCTOR_NAMES = ['nestjs-doctor.config.json', '.nestjs-doctor.json', 'package.json'];

const DOCTOR_KEY = 'nestjs-doctor';

export type DoctorFile =
  { file: string; data: unknown; lineOf(path: (string | number)[]): number } | { file: string; unreadable: string };

/** Whether a file exists only to hold config. A package.json may hold some too: see `changedConfigFiles`. */
export function isConfigFile(path: string): boolean {
  return path === WIRECHECK_FILE || (mayHoldDoctorConfig(path) && !isManifest(path));
}

/** The files whose config differs between two snapshots. */
export function changedConfigFiles(base: Snapshot, head: Snapshot): string[] {
  const changed = [...new Set([...base.files.keys(), ...head.files.keys()])].filter(
    (path) => base.files.get(path) !== head.files.get(path) && (isConfigFile(path) || mayHoldDoctorConfig(path)),
  );
  const configIn = (snapshot: Snapshot, path: string): string =>
    JSON.stringify(readDoctorFiles(snapshot, [path]).flatMap((found) => ('data' in found ? [found.data] : [])));
  return changed.filter((path) => isConfigFile(path) || configIn(base, path) !== configIn(head, path)).sort();
}

export function mayHoldDoctorConfig(path: string): boolean {
  return DOCTOR_NAMES.includes(nameOf(path)) && !/(^|\/)node_modules\//.test(path);
}

/** Leaves out each package.json that has no config in it. */
export function readDoctorFiles(snapshot: Snapshot, paths: string[]): DoctorFile[] {
  return [...snapshot.readMany(paths)].flatMap(([file, content]): DoctorFile[] => {
    if ('unreadable' in content) return isManifest(file) ? [] : [{ file, ...content }];
    return isManifest(file) && !content.text.includes(`"${DOCTOR_KEY}"`) ? [] : parseDoctorFile(file, content.text);
  });
}

function isManifest(path: string): boolean {
  return /(^|\/)package\.json$/.test(path);
}

function parseDoctorFile(file: string, text: string): DoctorFile[] {
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  try {
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    const root: Node | undefined = tree && isManifest(file) ? findNodeAtLocation(tree, [DOCTOR_KEY]) : tree;
    if (!root && isManifest(file)) return [];
    if (!root || errors[0]) return [{ file, unreadable: `not valid JSON (line ${lineAt(errors[0]?.offset ?? 0)})` }];
    const lineOf = (path: (string | number)[]): number => lineAt((findNodeAtLocation(root, path) ?? root).offset);
    return [{ file, data: getNodeValue(root), lineOf }];
  } catch {
    return [{ file, unreadable: 'nested too deeply to read' }];
  }
}
