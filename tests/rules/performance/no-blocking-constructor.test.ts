import { testSeverities } from '../../support/severities.js';

const provider = (body: string) => `import { Injectable as Service } from '@nestjs/common';
@Service() class A { constructor(rows) { ${body} } }
class Plain { constructor(rows) { for (const row of rows) add(row); } }`;

testSeverities('performance/no-blocking-constructor', provider, [
  ['loops, reported once', 'for (const row of rows) add(row); while (more()) step();', 'info'],
  ['many turns', 'for (let i = 0; i < 1e6; i++) step();', 'info'],
  ['few turns', 'for (let i = 0; i < 4; i++) step(); for (const name of ["a", "b"]) add(name);'],
  ['a callback', 'on("data", () => { for (const row of rows) add(row); });'],
]);
