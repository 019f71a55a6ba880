import { expect, test } from 'vitest';
import { graphDot, graphMermaid } from '../../src/report/graph-diagram.js';

const GRAPH = {
  endpoints: [{ kind: 'http', name: 'GET /"]\n\\', handler: 'a.ts:A.get', file: 'a.ts', line: 1 }],
  calls: [
    { from: 'a.ts:A.get', to: 'b.ts:B.run', via: 'binding' },
    { from: 'a.ts:A.get', to: 'c.ts:B.run', via: 'name-prefix' },
  ],
};

test('draws Mermaid, with text kept inside its label and guesses dashed', () => {
  expect(graphMermaid(GRAPH).split('\n  ')).toEqual([
    'flowchart LR',
    'n0(["GET #47;#34;#93; #92;"])',
    'n1["A.get"]',
    'n2["B.run"]',
    'n3["B.run"]',
    'n0 --> n1',
    'n1 --> n2',
    'n1 -.-> n3\n',
  ]);
});

test('draws DOT likewise', () => {
  const dot = graphDot(GRAPH);
  expect(dot).toContain('n0 [label="GET /\\"]\uFFFD\\\\", shape=oval];');
  expect(dot).toContain('n1 -> n3 [style=dashed];\n}');
});
