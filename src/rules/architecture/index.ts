import type { Rule } from '../rule.js';
import { noBarrelExportInternals } from './no-barrel-export-internals.js';
import { noBusinessLogicInControllers } from './no-business-logic-in-controllers.js';
import { noCircularModuleDeps } from './no-circular-module-deps.js';
import { noManualInstantiation } from './no-manual-instantiation.js';
import { noOrmInControllers } from './no-orm-in-controllers.js';
import { noOrmInServices } from './no-orm-in-services.js';
import { noRepositoryInControllers } from './no-repository-in-controllers.js';
import { noServiceLocator } from './no-service-locator.js';
import { preferConstructorInjection } from './prefer-constructor-injection.js';
import { requireModuleBoundaries } from './require-module-boundaries.js';

export const architectureRules: readonly Rule[] = [
  noBarrelExportInternals,
  noBusinessLogicInControllers,
  noCircularModuleDeps,
  noManualInstantiation,
  noOrmInControllers,
  noOrmInServices,
  noRepositoryInControllers,
  noServiceLocator,
  preferConstructorInjection,
  requireModuleBoundaries,
];
