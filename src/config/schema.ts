import { z } from 'zod';
import { CATEGORIES, SURFACES } from './settings.js';

const severity = z.enum(['error', 'warning', 'info']);
const globs = z.array(z.string().min(1).max(1000));

export const ruleSchema = z
  .strictObject({
    enabled: z.boolean().describe('false: the rule never runs.'),
    severity,
    surfaces: z.array(z.enum(SURFACES)).min(1).describe('Where the findings count.'),
    options: z.record(z.string(), z.union([z.boolean(), z.number(), z.string(), z.array(z.string())])),
    excludeClasses: z.array(z.string()).describe('Short for options.excludeClasses.'),
  })
  .partial();

export const ignoreSchema = z
  .strictObject({
    rules: z.array(z.string()).describe('Exact rule ids.'),
    files: globs,
  })
  .partial();

export const settingsSchema = z
  .strictObject({
    rules: z
      .record(z.string(), z.union([z.boolean(), severity, ruleSchema]))
      .describe('By rule id: false, true, a severity, or settings.'),
    categories: z
      .strictObject(Object.fromEntries(CATEGORIES.map((name) => [name, z.boolean().optional()])))
      .describe('false: no rule of the category runs.'),
    include: globs.describe('Rules judge only these files. The others still feed the graph.'),
    exclude: globs.describe('Rules skip these files. They still feed the graph.'),
    ignore: ignoreSchema.describe('The rules run, and these findings are hidden.'),
    minScore: z.number().min(0).max(100).describe('A scan fails below this health score.'),
    failOn: z.enum(['error', 'warning', 'never']).describe('The lowest severity that fails the gate.'),
    reviewDrafts: z.boolean().describe('Whether draft pull requests are reviewed.'),
    comments: z.boolean().describe('false: report in the check run only.'),
    customRulesDir: z.string().describe('Accepted from nestjs-doctor, and never run.'),
  })
  .partial()
  .meta({ title: 'wirecheck configuration' });
