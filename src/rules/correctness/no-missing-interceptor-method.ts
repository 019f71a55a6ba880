import type { ProjectRule } from '../rule.js';
import { reportMissingMethod } from './shared/enhancer-methods.js';

export const noMissingInterceptorMethod: ProjectRule = {
  id: 'correctness/no-missing-interceptor-method',
  severity: 'error',
  description: 'An interceptor has no intercept method.',
  scope: 'model',
  check: (program) =>
    reportMissingMethod(program, {
      name: 'Interceptor',
      method: 'intercept',
      consequence: 'Nest either refuses to start or skips the interceptor, depending on its version.',
    }),
};
