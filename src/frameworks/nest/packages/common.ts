import { invoke } from '../../../evaluate/calls.js';
import { external, native, UNDEFINED } from '../../../evaluate/value.js';
import { configurableModuleBuilder } from './configurable-module.js';
import type { KnownPackage } from './describe.js';

export const common: KnownPackage = {
  name: '@nestjs/common',
  functions: {
    ConfigurableModuleBuilder: configurableModuleBuilder,
    // Nest exports no such name: it stands for every decorator that this function makes.
    createParamDecorator: () => external('@nestjs/common', 'CustomParam'),
    mixin: ({ args }) => args[0] ?? UNDEFINED,
    applyDecorators: ({ items: decorators }) =>
      native(({ evaluator, items, site }) => {
        for (const { value, when } of decorators)
          evaluator.under(when, () => invoke(evaluator, value, items, UNDEFINED, site));
        return UNDEFINED;
      }),
  },
};
