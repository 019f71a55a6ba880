import type { Rule } from '../rule.js';
import { circularDependency } from './circular-dependency.js';
import { invalidExport } from './invalid-export.js';
import { invalidImport } from './invalid-import.js';
import { requestScopedEnhancer } from './request-scoped-enhancer.js';
import { undefinedReference } from './undefined-reference.js';
import { unresolvedDependency } from './unresolved-dependency.js';

export const wiringRules: readonly Rule[] = [
  unresolvedDependency,
  undefinedReference,
  circularDependency,
  invalidExport,
  invalidImport,
  requestScopedEnhancer,
];
