export { attachHandler, restoreHandler } from './handlers.js';
export { readInstead } from './parameters.js';
export { adaptLazy, makeRelative } from './routes.js';
