import { lazyRepairs } from '../../shared/lazy-repairs.js';

export const lazily = lazyRepairs(() => import('./index.js'));
