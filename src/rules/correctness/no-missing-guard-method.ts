import type { ProjectRule } from '../rule.js';
import { reportMissingMethod } from './shared/enhancer-methods.js';

export const noMissingGuardMethod: ProjectRule = {
  id: 'correctness/no-missing-guard-method',
  severity: 'error',
  description: 'A guard has no canActivate method.',
  scope: 'model',
  check: (program) =>
    reportMissingMethod(program, {
      name: 'Guard',
      method: 'canActivate',
      consequence: 'Nest either refuses to start or skips the guard, depending on its version.',
    }),
};
