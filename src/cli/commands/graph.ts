import type { Graph } from '../../findings/graph.js';
import { graphDot, graphMermaid } from '../../report/graph-diagram.js';
import { callsText, graphText } from '../../report/graph-text.js';
import { toJson } from '../../report/json.js';
import { graph, neighbours } from '../../review/graph.js';
import { openSource, withStore } from '../open.js';
import { EXIT, type Outcome, terminalPaint } from '../output.js';

export interface GraphOptions {
  rev?: string;
  format: 'text' | 'json' | 'mermaid' | 'dot';
  callers?: string;
  callees?: string;
}

export async function graphCommand(directory: string, options: GraphOptions): Promise<Outcome> {
  const { rev, format, callers, callees } = options;
  const snapshot = openSource(directory, rev);
  const method = callers ?? callees;
  const result = await withStore<Graph | Pick<Graph, 'calls'>>(directory, async (store) =>
    method === undefined
      ? graph(snapshot, store)
      : { calls: await neighbours(snapshot, store, callers === undefined ? 'callees' : 'callers', method) },
  );
  const printers = {
    json: () => toJson(result),
    mermaid: () => graphMermaid(result),
    dot: () => graphDot(result),
    text: () => ('modules' in result ? graphText(result, terminalPaint()) : callsText(result.calls, terminalPaint())),
  };
  return { output: printers[format](), status: EXIT.passed };
}
