// Bundles the built command into one script and saves bytecode for it and the parser. See src/cli/precompiled.ts.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build } from 'esbuild';
import { BUNDLE, compileModule, PARSER, runModule, sealOf } from '../dist/cli/precompiled.js';
import { tuneEngine } from '../dist/cli/tune-engine.js';

/** Modules find assets and packages from their own place in dist. */
function keepModuleUrls(bundler) {
  bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
    const place = JSON.stringify(`../${relative('dist', path).replaceAll('\\', '/')}`);
    const url = `new URL(${place}, require('node:url').pathToFileURL(__filename)).href`;
    return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
  });
}

function save({ source, bytecode }, compile) {
  const text = readFileSync(source);
  const data = compile(text).createCachedData();
  writeFileSync(bytecode, Buffer.concat([sealOf(text, data), data]));
}

await build({
  entryPoints: ['dist/cli/program.js'],
  outfile: BUNDLE.source,
  bundle: true,
  format: 'cjs',
  platform: 'node',
  packages: 'external',
  external: ['../server/*'],
  supported: { 'dynamic-import': false },
  banner: { js: "'use strict';" },
  plugins: [{ name: 'module-urls', setup: keepModuleUrls }],
});

tuneEngine();

// V8 saves only the functions that it has compiled: here, those that parsing needs.
save(PARSER, (text) => {
  const script = compileModule(PARSER.source, text);
  const ts = runModule(script, PARSER.source);
  for (const name of readdirSync('src/evaluate').filter((name) => name.endsWith('.ts'))) {
    ts.createSourceFile(name, readFileSync(`src/evaluate/${name}`, 'utf8'), ts.ScriptTarget.Latest);
  }
  return script;
});

save(BUNDLE, (text) => {
  setFlagsFromString('--no-lazy');
  const script = compileModule(BUNDLE.source, text);
  // Bytecode is accepted only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  return script;
});
