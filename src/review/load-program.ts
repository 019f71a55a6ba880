import type { FactsStore, OnParsed } from '../facts/facts-store.js';
import { createLayout } from '../resolve/layout/create-layout.js';
import { isSourcePath, Program } from '../resolve/program.js';
import type { Snapshot } from '../source/snapshot.js';

export async function loadProgram(snapshot: Snapshot, store: FactsStore, onParsed?: OnParsed): Promise<Program> {
  const files = await store.load(snapshot, [...snapshot.files.keys()].filter(isSourcePath), onParsed);
  return new Program(snapshot, files, createLayout(snapshot));
}
