import type { FactsStore } from '../facts/facts-store.js';
import { type ModuleNode, moduleNodes, type ProviderNode, providerNodes } from '../frameworks/nest/graph.js';
import type { Snapshot } from '../source/snapshot.js';
import { loadProgram } from './load-program.js';

export interface Graph {
  providers: ProviderNode[];
  modules: ModuleNode[];
}

export async function graph(snapshot: Snapshot, store: FactsStore): Promise<Graph> {
  const program = await loadProgram(snapshot, store);
  return { providers: providerNodes(program), modules: moduleNodes(program) };
}
