import { invoke } from '../../../evaluate/calls.js';
import { copyProperties } from '../../../evaluate/members.js';
import {
  array,
  type Invocation,
  isNullish,
  item,
  type Native,
  native,
  object,
  primitive,
  textOf,
  UNDEFINED,
  unknown,
  type Value,
} from '../../../evaluate/value.js';
import { asyncOptions } from './async-options.js';
import { option, valueProvider } from './describe.js';

interface Settings {
  options: Value | undefined;
  methodName: string | undefined;
  extras?: Value;
  transform?: Value;
}

export const configurableModuleBuilder: Native = ({ args: [options] }) => builder({ options, methodName: 'register' });

function builder(settings: Settings): Value {
  return object({
    setExtras: native(({ args: [extras, transform] }) => builder({ ...settings, extras, transform })),
    setClassMethodName: native(({ args }) => builder({ ...settings, methodName: textOf(args[0]) })),
    setFactoryMethodName: native(() => builder(settings)),
    build: native((invocation) => build(invocation, settings)),
  });
}

function optionsToken(invocation: Invocation, { options }: Settings): Value {
  const { evaluator, site } = invocation;
  const given = option(invocation, options, 'optionsInjectionToken');
  if (!isNullish(given)) return given;
  const moduleName = option(invocation, options, 'moduleName');
  if (isNullish(moduleName)) {
    const key = evaluator.uniqueKey(`${site.file.path}:MODULE_OPTIONS_TOKEN`);
    return { kind: 'symbol', key, description: 'MODULE_OPTIONS_TOKEN', site };
  }
  const words = textOf(moduleName)
    ?.trim()
    .split(/(?=[A-Z])/);
  return words
    ? primitive(`${words.join('_').toUpperCase()}_MODULE_OPTIONS`)
    : unknown('external', 'its name is computed');
}

function build(outer: Invocation, settings: Settings): Value {
  const { methodName, extras, transform } = settings;
  if (methodName === undefined) return unknown('dynamic', 'the name of its method is computed');
  const token = optionsToken(outer, settings);

  const finish = ({ evaluator, args, site }: Invocation, definition: Value): Value => {
    if (!transform) return definition;
    const merged = object({});
    for (const source of [extras, args[0]]) copyProperties(evaluator, merged, source ?? UNDEFINED);
    return invoke(evaluator, transform, [item(definition), item(merged)], UNDEFINED, site);
  };
  const register = native((invocation) => {
    const providers = array([item(valueProvider(token), invocation.site)]);
    return finish(invocation, object({ module: invocation.self, providers }));
  });
  const registerAsync = native((invocation) => {
    const [options] = invocation.args;
    const { imports, providers } = asyncOptions(invocation, options, token, []);
    const definition = object({ module: invocation.self, imports: array(imports), providers: array(providers) });
    return finish(invocation, definition);
  });

  return object({
    ConfigurableModuleClass: object({ [methodName]: register, [`${methodName}Async`]: registerAsync }),
    MODULE_OPTIONS_TOKEN: token,
  });
}
