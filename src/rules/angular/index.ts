import type { Rule } from '../rule.js';
import { circularDependency } from './circular-dependency.js';
import { injectOutsideContext } from './inject-outside-context.js';
import { noProvider } from './no-provider.js';

export const angularRules: readonly Rule[] = [noProvider, circularDependency, injectOutsideContext];
