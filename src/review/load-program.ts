import type { FactsStore, OnParsed } from '../facts/facts-store.js';
import { SharedLayouts } from '../resolve/layout/shared-layouts.js';
import { isSourcePath, Program } from '../resolve/program.js';
import type { Snapshot } from '../source/snapshot.js';

/** A store serves one repository, and so do the layouts that are kept with it. */
const layouts = new WeakMap<FactsStore, SharedLayouts>();

export async function loadProgram(snapshot: Snapshot, store: FactsStore, onParsed?: OnParsed): Promise<Program> {
  const files = await store.load(snapshot, [...snapshot.files.keys()].filter(isSourcePath), onParsed);
  const shared = layouts.get(store) ?? new SharedLayouts();
  layouts.set(store, shared);
  return new Program(snapshot, files, shared.layoutOf(snapshot));
}
