import type { FileFacts } from './file-facts.js';

/** The facts of a file of which nothing could be read. */
export function emptyFacts(reason: string, lineLengths: number[] = []): FileFacts {
  return {
    requests: [],
    exports: [],
    statements: [],
    declaredNames: [],
    hasTopLevelClass: false,
    mutations: { atTopLevel: [], inFunctions: [] },
    directives: [],
    lineLengths,
    problem: { pos: 0, reason },
  };
}
