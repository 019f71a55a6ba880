import { angularRules } from './angular/index.js';
import { architectureRules } from './architecture/index.js';
import { correctnessRules } from './correctness/index.js';
import { performanceRules } from './performance/index.js';
import { reactRouterRules } from './react-router/index.js';
import type { Rule } from './rule.js';
import { schemaRules } from './schema/index.js';
import { securityRules } from './security/index.js';
import { wiringRules } from './wiring/index.js';

export const rules: readonly Rule[] = [
  ...wiringRules,
  ...correctnessRules,
  ...securityRules,
  ...performanceRules,
  ...schemaRules,
  ...architectureRules,
  ...reactRouterRules,
  ...angularRules,
];
