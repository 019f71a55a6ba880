#!/usr/bin/env node
import Module from 'node:module';

// From Node 22. It serves only what loads afterwards, hence the dynamic import.
if ('enableCompileCache' in Module && typeof Module.enableCompileCache === 'function') Module.enableCompileCache();

const { run } = await import('./program.js');
await run(process.argv);
