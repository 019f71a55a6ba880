import type { ProjectRule } from '../rule.js';
import { reportMissingMethod } from './shared/enhancer-methods.js';

export const noMissingFilterCatch: ProjectRule = {
  id: 'correctness/no-missing-filter-catch',
  severity: 'error',
  description: 'An exception filter has no catch method.',
  scope: 'model',
  check: (program) =>
    reportMissingMethod(program, { name: 'Filter', method: 'catch', consequence: 'It can handle no exception.' }),
};
