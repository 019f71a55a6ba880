import { correctnessRules } from './correctness/index.js';
import type { Rule } from './rule.js';
import { securityRules } from './security/index.js';
import { wiringRules } from './wiring/index.js';

export const rules: readonly Rule[] = [...wiringRules, ...correctnessRules, ...securityRules];
