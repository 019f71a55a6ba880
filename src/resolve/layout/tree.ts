import { createRequire } from 'node:module';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import type { Unchecked } from '../../findings/finding.js';
import { folderOf, upwards } from '../../source/paths.js';
import type { Snapshot } from '../../source/snapshot.js';
import { hasLayoutName } from './is-layout-file.js';
import { isObject, type JsonObject, textAt } from './json.js';
import { memoise, once } from './lazy.js';

interface Parsed {
  data: unknown;
  error?: { offset: number; reason: string };
}

/** A snapshot's folders and its layout files, each read and parsed at most once. */
export class Tree {
  readonly #problems = new Map<string, Unchecked>();

  constructor(readonly snapshot: Snapshot) {}

  has(path: string): boolean {
    return this.snapshot.files.has(path);
  }

  /** Submodules and symbolic links count as folders. */
  hasFolder(path: string): boolean {
    return this.#folders().has(path);
  }

  readonly layoutFiles = once(() => [...this.snapshot.files.keys()].filter(hasLayoutName));

  layoutFilesIn(folder: string): string[] {
    return this.#layoutFilesByFolder().get(folder) ?? [];
  }

  /** This folder and those above it, as far as they hold layout files. Nearest first. */
  readonly layoutFoldersAbove = memoise((folder: string) =>
    upwards(folder).filter((above) => this.#layoutFilesByFolder().has(above)),
  );

  text(path: string): string | undefined {
    if (!this.has(path)) return undefined;
    const content = this.#contents().get(path) ?? this.snapshot.read(path);
    if ('text' in content) return content.text;
    this.report({ file: path, line: 1, reason: content.unreadable });
    return undefined;
  }

  /** A JSON or YAML file's object. After a syntax error, as much of it as could be recovered. */
  readonly data = memoise((path: string): JsonObject | undefined => {
    const text = this.text(path);
    if (text === undefined) return undefined;
    const { data, error } = parseData(path, text);
    if (error) this.report({ file: path, line: text.slice(0, error.offset).split('\n').length, reason: error.reason });
    return isObject(data) ? data : {};
  });

  /** Reports no problem: a broken package.json among test fixtures concerns nobody. */
  packageName(path: string): string | undefined {
    const content = this.#contents().get(path);
    return content && 'text' in content ? textAt(parseData(path, content.text).data, 'name') : undefined;
  }

  report(problem: Unchecked): void {
    if (!this.#problems.has(problem.file)) this.#problems.set(problem.file, problem);
  }

  hasProblem(path: string): boolean {
    return this.#problems.has(path);
  }

  problems(): Unchecked[] {
    return [...this.#problems.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
  }

  // One batch costs less than a few single reads.
  readonly #contents = once(() => new Map(this.snapshot.readMany(this.layoutFiles())));

  readonly #layoutFilesByFolder = once(() => {
    const byFolder = new Map<string, string[]>();
    for (const path of this.layoutFiles())
      byFolder.set(folderOf(path), [...(byFolder.get(folderOf(path)) ?? []), path]);
    return byFolder;
  });

  readonly #folders = once(() => foldersOf(this.snapshot));
}

function foldersOf({ files, opaque }: Snapshot): Set<string> {
  const folders = new Set(opaque);
  for (const path of files.keys()) folders.add(folderOf(path));
  for (const folder of folders) folders.add(folderOf(folder));
  return folders;
}

function parseData(path: string, text: string): Parsed {
  try {
    return path.endsWith('.yaml') ? parseYaml(text) : parseJson(text);
  } catch {
    return { data: undefined, error: { offset: 0, reason: 'nested too deeply to read' } };
  }
}

function parseJson(text: string): Parsed {
  try {
    return { data: JSON.parse(text) };
  } catch {
    return parseJsonWithComments(text);
  }
}

function parseJsonWithComments(text: string): Parsed {
  const errors: ParseError[] = [];
  const data: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  return {
    data,
    error: first && { offset: first.offset, reason: `invalid JSON (${printParseErrorCode(first.error)})` },
  };
}

function parseYaml(text: string): Parsed {
  // Only pnpm workspaces pay for loading the parser.
  const yaml: typeof import('yaml') = createRequire(import.meta.url)('yaml');
  const document = yaml.parseDocument(text);
  const [first] = document.errors;
  return { data: document.toJS(), error: first && { offset: first.pos[0], reason: `invalid YAML (${first.code})` } };
}
