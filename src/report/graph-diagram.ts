import type { Graph } from '../findings/graph.js';
import { mermaidLabel } from './markdown/escape.js';
import { neutralise } from './terminal.js';

type Drawn = Pick<Graph, 'calls'> & Partial<Pick<Graph, 'modules' | 'endpoints'>>;
type Shape = 'module' | 'endpoint' | 'method';

interface Diagram {
  nodes: { id: string; label: string; shape: Shape }[];
  edges: { from: string; to: string; dashed: boolean }[];
}

const MERMAID_SHAPES = { module: ['[[', ']]'], endpoint: ['([', '])'], method: ['[', ']'] } as const;
const DOT_SHAPES = { module: 'component', endpoint: 'oval', method: 'box' } as const;

/** Ids are made up, so that text from a repository appears only in labels. */
function layOut({ calls, modules = [], endpoints = [] }: Drawn): Diagram {
  const nodes = new Map<string, Diagram['nodes'][number]>();
  const node = (shape: Shape, key: string, label: string): string => {
    const known = nodes.get(`${shape} ${key}`) ?? { id: `n${nodes.size}`, label, shape };
    nodes.set(`${shape} ${key}`, known);
    return known.id;
  };
  const method = (id: string): string => node('method', id, id.slice(id.lastIndexOf(':') + 1));
  const edges: Diagram['edges'] = [];
  for (const { name, imports } of modules) {
    const from = node('module', name, name);
    for (const imported of imports) edges.push({ from, to: node('module', imported, imported), dashed: false });
  }
  for (const { name, handler, app } of endpoints) {
    edges.push({ from: node('endpoint', `${app} ${name}`, name), to: method(handler), dashed: false });
  }
  for (const { from, to, via } of calls)
    edges.push({ from: method(from), to: method(to), dashed: via === 'name-prefix' });
  return { nodes: [...nodes.values()], edges };
}

export function graphMermaid(graph: Drawn): string {
  const { nodes, edges } = layOut(graph);
  const lines = [
    ...nodes.map(({ id, label, shape }) => id + MERMAID_SHAPES[shape].join(mermaidLabel(label))),
    ...edges.map(({ from, to, dashed }) => `${from} ${dashed ? '-.->' : '-->'} ${to}`),
  ];
  return `${['flowchart LR', ...lines].join('\n  ')}\n`;
}

export function graphDot(graph: Drawn): string {
  const { nodes, edges } = layOut(graph);
  const quoted = (label: string): string => `"${neutralise(label).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const lines = [
    ...nodes.map(({ id, label, shape }) => `${id} [label=${quoted(label)}, shape=${DOT_SHAPES[shape]}];`),
    ...edges.map(({ from, to, dashed }) => `${from} -> ${to}${dashed ? ' [style=dashed]' : ''};`),
  ];
  return `${['digraph wirecheck {', 'rankdir=LR;', ...lines].join('\n  ')}\n}\n`;
}
