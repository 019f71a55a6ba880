import type { ProjectRule } from '../rule.js';
import { reportMissingMethod } from './shared/enhancer-methods.js';

export const noMissingPipeMethod: ProjectRule = {
  id: 'correctness/no-missing-pipe-method',
  severity: 'error',
  description: 'A pipe has no transform method.',
  scope: 'model',
  check: (program) =>
    reportMissingMethod(program, {
      name: 'Pipe',
      method: 'transform',
      consequence: 'Nest either refuses to start or skips the pipe, depending on its version.',
    }),
};
