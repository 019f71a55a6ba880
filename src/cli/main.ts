#!/usr/bin/env node
import Module from 'node:module';
import { loadBundle, registerPrecompiledParser } from './precompiled.js';
import { tuneEngine } from './tune-engine.js';

type Commands = typeof import('./program.js');

const ANALYSING = ['scan', 'review', 'graph'];

// From Node 22. It serves only what loads afterwards, hence the dynamic import.
if ('enableCompileCache' in Module && typeof Module.enableCompileCache === 'function') Module.enableCompileCache();

const isAnalysing = ANALYSING.includes(process.argv[2] ?? '');
if (isAnalysing) {
  tuneEngine();
  registerPrecompiledParser();
}
const { run } = isAnalysing ? (loadBundle() as Commands) : await import('./program.js');
await run(process.argv);
