import type { Rule } from '../rule.js';
import { requireCascadeRule } from './require-cascade-rule.js';
import { requirePrimaryKey } from './require-primary-key.js';
import { requireTimestamps } from './require-timestamps.js';

export const schemaRules: readonly Rule[] = [requirePrimaryKey, requireTimestamps, requireCascadeRule];
