import { invoke } from '../../../evaluate/calls.js';
import { external, native, primitive, UNDEFINED } from '../../../evaluate/value.js';
import { httpIn } from './axios.js';
import { cacheIn } from './cache-manager.js';
import { configurableModuleBuilder } from './configurable-module.js';
import { type KnownPackage, optionalParameters } from './describe.js';

const name = '@nestjs/common';
const reflector = { token: primitive('Reflector') };
// Older versions hold these two modules themselves.
const cache = cacheIn(name, reflector);
const http = httpIn(name);
const PIPES = ['Validation', 'ParseArray', 'ParseBool', 'ParseFile', 'ParseFloat', 'ParseInt', 'ParseUUID'];

export const common: KnownPackage = {
  name,
  constants: { ...cache.constants, ...http.constants },
  modules: { ...cache.modules, ...http.modules },
  classes: {
    ...cache.classes,
    ...http.classes,
    ...Object.fromEntries(PIPES.map((pipe) => [`${pipe}Pipe`, optionalParameters('Object')])),
    Logger: optionalParameters('String', 'Object'),
    ConsoleLogger: optionalParameters('Object', 'Object'),
    ClassSerializerInterceptor: {
      parameters: [reflector, { token: external('global', 'Object'), byType: true, optional: true }],
    },
  },
  functions: {
    ...cache.functions,
    ...http.functions,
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
