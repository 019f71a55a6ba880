import type { KnownPackage } from './describe.js';

/** The generated client has no injection metadata, so a subclass's own constructor decides alone. */
export const prisma: KnownPackage = { name: '@prisma/client', classes: { PrismaClient: {} } };
