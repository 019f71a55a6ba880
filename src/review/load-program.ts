import type { FactsStore } from '../facts/facts-store.js';
import { createLayout } from '../resolve/layout/create-layout.js';
import { isSourcePath, Program } from '../resolve/program.js';
import type { Snapshot } from '../source/snapshot.js';

export async function loadProgram(snapshot: Snapshot, store: FactsStore): Promise<Program> {
  const files = await store.load(snapshot, [...snapshot.files.keys()].filter(isSourcePath));
  return new Program(snapshot, files, createLayout(snapshot));
}
