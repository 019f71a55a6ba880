// P: loads the TypeScript parser, then parses and walks each file of a list once.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');

// The same compiler that wirecheck uses, without ts-morph around it.
const ts = createRequire(require.resolve('ts-morph'))('@ts-morph/common/dist/typescript.js');

let nodes = 0;
function visit(node) {
  nodes++;
  ts.forEachChild(node, visit);
}

for (const path of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest));
}
console.log(nodes);
