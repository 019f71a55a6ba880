import type { Rule } from '../rule.js';
import { controllerMustBeRegistered } from './controller-must-be-registered.js';
import { factoryInjectMatchesParams } from './factory-inject-matches-params.js';
import { injectableMustBeProvided } from './injectable-must-be-provided.js';
import { noAppTokenInjection } from './no-app-token-injection.js';
import { noAsyncWithoutAwait } from './no-async-without-await.js';
import { noDuplicateDecorators } from './no-duplicate-decorators.js';
import { noDuplicateModuleMetadata } from './no-duplicate-module-metadata.js';
import { noDuplicateRoutes } from './no-duplicate-routes.js';
import { noDuplicateStatefulProviders } from './no-duplicate-stateful-providers.js';
import { noEmptyHandlers } from './no-empty-handlers.js';
import { noFireAndForgetAsync } from './no-fire-and-forget-async.js';
import { noMissingFilterCatch } from './no-missing-filter-catch.js';
import { noMissingGuardMethod } from './no-missing-guard-method.js';
import { noMissingInjectable } from './no-missing-injectable.js';
import { noMissingInterceptorMethod } from './no-missing-interceptor-method.js';
import { noMissingModuleDecorator } from './no-missing-module-decorator.js';
import { noMissingPipeMethod } from './no-missing-pipe-method.js';
import { noShadowedRoutes } from './no-shadowed-routes.js';
import { noUnvalidatedProperties } from './no-unvalidated-properties.js';
import { optionalPropertyNeedsIsOptional } from './optional-property-needs-is-optional.js';
import { paramDecoratorMatchesRoute } from './param-decorator-matches-route.js';
import { preferReadonlyInjection } from './prefer-readonly-injection.js';
import { requireInjectDecorator } from './require-inject-decorator.js';
import { requireLifecycleInterface } from './require-lifecycle-interface.js';
import { validateNestedArrayEach } from './validate-nested-array-each.js';
import { validatedNonPrimitiveNeedsType } from './validated-non-primitive-needs-type.js';

export const correctnessRules: readonly Rule[] = [
  noFireAndForgetAsync,
  paramDecoratorMatchesRoute,
  noShadowedRoutes,
  noDuplicateRoutes,
  controllerMustBeRegistered,
  factoryInjectMatchesParams,
  injectableMustBeProvided,
  noAppTokenInjection,
  noAsyncWithoutAwait,
  noDuplicateDecorators,
  noDuplicateModuleMetadata,
  noDuplicateStatefulProviders,
  noEmptyHandlers,
  noMissingFilterCatch,
  noMissingGuardMethod,
  noMissingInjectable,
  noMissingInterceptorMethod,
  noMissingModuleDecorator,
  noMissingPipeMethod,
  noUnvalidatedProperties,
  optionalPropertyNeedsIsOptional,
  preferReadonlyInjection,
  requireInjectDecorator,
  requireLifecycleInterface,
  validateNestedArrayEach,
  validatedNonPrimitiveNeedsType,
];
