import { bufferOf } from '../../facts/encoding/entry.js';
import { readSection } from '../../facts/encoding/section-reader.js';
import { writeSection } from '../../facts/encoding/section-writer.js';
import type { FactsCache, FactsStore } from '../../facts/facts-store.js';
import type { Place } from '../../facts/source-file.js';
import type { Program, Table } from '../../resolve/program.js';
import { type Alignment, align } from './alignment.js';
import { hashOf, type Tree, treeOf } from './tree.js';

/** How many earlier trees with the same paths are kept track of, to find one that differs only in function bodies. */
const MAX_RECENT_TREES = 8;
const MAX_EDITED_FILES = 300;

interface Stored {
  tables: [name: string, rows: unknown][];
  /** What building the tables read of function bodies. */
  bodiesRead: [path: string, indexes: number[]][];
}

/**
 * Keeps the tables of programs. They hold for any later program with the same files, if those differ only in layout
 * and in function bodies that were not read. The cache must hold nothing from another build of wirecheck.
 */
export class TableStore {
  /** How many tables each program was given. */
  private readonly recalled = new WeakMap<Program, number>();

  constructor(
    private readonly facts: FactsStore,
    private readonly cache: FactsCache = new Map(),
  ) {}

  /** Gives a new program the tables of an earlier one, if there is one whose tables hold for it. */
  recall(program: Program): void {
    if (this.recalled.has(program)) return;
    const tree = treeOf(program);
    for (const id of new Set([tree.id, ...this.recent(tree)])) {
      const edited = id === tree.id ? new Map() : this.editedSince(id, program);
      const stored = edited && this.read<Stored>(`tables ${id}`);
      const alignments = stored && this.alignments(program, edited, stored);
      if (!stored || !alignments) continue;
      if (alignments.size > 0) relocate(stored.tables, alignments);
      for (const [name, rows] of stored.tables) program.tables.set(name, rows);
      for (const [path, indexes] of stored.bodiesRead) {
        const file = program.files.get(path);
        if (file) file.bodiesRead = new Set([...indexes, ...(file.bodiesRead ?? [])]);
      }
      this.recalled.set(program, stored.tables.length);
      return;
    }
  }

  /** Builds the tables that a program lacks, and keeps them. Any body that was read before counts as read for them. */
  complete(program: Program, tables: Iterable<Table<unknown>>): void {
    this.recall(program);
    for (const table of tables) program.table(table);
    if (program.tables.size === this.recalled.get(program)) return;
    const tree = treeOf(program);
    const bodiesRead = [...program.files.values()].flatMap(({ path, bodiesRead: read }): Stored['bodiesRead'] =>
      read ? [[path, [...read]]] : [],
    );
    this.write(`tables ${tree.id}`, { tables: [...program.tables], bodiesRead } satisfies Stored);
    this.cache.set(`blobs ${tree.id}`, Buffer.from(tree.blobs.join()));
    this.write(`family ${tree.family}`, [...new Set([tree.id, ...this.recent(tree)])].slice(0, MAX_RECENT_TREES));
  }

  /** For tables that read bodies freely, and so hold for exactly one tree. */
  completeExactly(program: Program, tables: Iterable<Table<unknown>>): void {
    for (const table of tables) {
      program.tables.set(
        table.name,
        this.remember(program, table.name, () => program.table(table)),
      );
    }
  }

  /** Keeps the answer to one question about exactly this program. */
  remember<Answer>(program: Program, question: string, answer: () => Answer): Answer {
    const key = `answer ${hashOf([treeOf(program).id, question])}`;
    const known = this.read<Answer>(key);
    if (known !== undefined) return known;
    const fresh = answer();
    this.write(key, fresh);
    return fresh;
  }

  private recent({ family }: Tree): string[] {
    return this.read<string[]>(`family ${family}`) ?? [];
  }

  /** The blob that each differing source file had in an earlier tree. Undefined if a config file differs too. */
  private editedSince(id: string, program: Program): Map<string, string> | undefined {
    const { paths, blobs } = treeOf(program);
    const entry = this.cache.get(`blobs ${id}`);
    if (!entry) return undefined;
    const edited = new Map<string, string>();
    for (const [index, blob] of new TextDecoder().decode(entry).split(',').entries()) {
      if (blob !== blobs[index]) edited.set(paths[index] ?? '', blob);
    }
    const onlySource = [...edited.keys()].every((path) => program.files.has(path));
    return onlySource && edited.size <= MAX_EDITED_FILES ? edited : undefined;
  }

  private alignments(
    program: Program,
    edited: Map<string, string>,
    stored: Stored,
  ): Map<string, Alignment> | undefined {
    const bodiesRead = new Map(stored.bodiesRead);
    const alignments = new Map<string, Alignment>();
    for (const [path, blob] of edited) {
      const [before, after] = [this.facts.known(path, blob), program.files.get(path)];
      const alignment = before && after && align(before, after, bodiesRead.get(path) ?? []);
      if (!alignment) return undefined;
      alignments.set(path, alignment);
    }
    return alignments;
  }

  private read<Value>(key: string): Value | undefined {
    const entry = this.cache.get(key);
    return entry && (readSection(bufferOf(entry), 0) as Value);
  }

  private write(key: string, value: unknown): void {
    this.cache.set(key, writeSection(value));
  }
}

/** Moves every `Place` in some plain data. */
function relocate(value: unknown, alignments: ReadonlyMap<string, Alignment>): void {
  if (Array.isArray(value)) for (const part of value) relocate(part, alignments);
  else if (typeof value !== 'object' || value === null) return;
  else if (isPlace(value)) Object.assign(value, alignments.get(value.path)?.(value));
  else for (const key in value) relocate(value[key as keyof typeof value], alignments);
}

function isPlace(value: object): value is Place {
  return 'pos' in value && 'path' in value;
}
