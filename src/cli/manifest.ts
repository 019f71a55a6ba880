import { createRequire } from 'node:module';

export const manifest: { description: string; version: string } = createRequire(import.meta.url)('../../package.json');
