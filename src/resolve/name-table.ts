import type { FileFacts, ImportBinding, ModuleRequest } from '../facts/file-facts.js';
import type { Declaration } from '../facts/syntax.js';

export interface Bound {
  request: ModuleRequest;
  binding: ImportBinding;
}

/** Where each of a file's top-level names comes from. */
export interface NameTable {
  locals: Map<string, Bound | 'declared'>;
  reexports: Map<string, Bound> | undefined;
  /** Filled in when first needed, since it takes the file's statements. */
  declarations: Map<string, Declaration[]> | undefined;
}

/** Shared by every program that holds the same blob. */
const tables = new WeakMap<FileFacts, NameTable>();

export function nameTableOf(facts: FileFacts): NameTable {
  let table = tables.get(facts);
  if (table) return table;
  table = { locals: new Map(), reexports: undefined, declarations: undefined };
  for (const request of facts.requests) {
    if (request.kind === 'reexport') table.reexports ??= new Map();
    const names = request.kind === 'reexport' ? table.reexports : table.locals;
    for (const binding of request.bindings) names?.set(binding.local, { request, binding });
  }
  for (const name of facts.declaredNames) table.locals.set(name, 'declared');
  tables.set(facts, table);
  return table;
}
