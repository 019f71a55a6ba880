import type { Rule } from '../rule.js';
import { authorizationRemoved } from './authorization-removed.js';
import { requireGuardsOnEndpoints } from './require-guards-on-endpoints.js';

export const securityRules: readonly Rule[] = [authorizationRemoved, requireGuardsOnEndpoints];
