import { invoke } from '../../../evaluate/calls.js';
import { ALWAYS } from '../../../evaluate/condition.js';
import { getMember } from '../../../evaluate/members.js';
import { array, external, item, type Native, UNDEFINED } from '../../../evaluate/value.js';
import { asyncOptions, optionsMaker } from './async-options.js';
import { ofFirstArgument, type TokenFor } from './connections.js';
import {
  dynamicModule,
  exportsOf,
  factoryProvider,
  globalOption,
  type KnownPackage,
  option,
  symbolOf,
  text,
  valueProvider,
  where,
} from './describe.js';

const name = '@willsoto/nestjs-prometheus';
const own = exportsOf(name);
const OPTIONS = symbolOf(name, 'PROMETHEUS_OPTIONS');

const metricToken: TokenFor = (invocation, metric = UNDEFINED) => {
  const { evaluator, site } = invocation;
  const upper = invoke(evaluator, getMember(evaluator, metric, 'toUpperCase'), [], metric, site);
  return text(invocation, 'PROM_METRIC_', upper);
};

const makeProvider: Native = (invocation) => {
  const [options] = invocation.args;
  return factoryProvider(
    metricToken(invocation, option(invocation, options, 'name')),
    option(invocation, options, 'inject'),
  );
};

function register(isAsync: boolean): Native {
  return (invocation) => {
    const [options] = invocation.args;
    const module = dynamicModule(own('PrometheusModule'), {
      ...(isAsync ? asyncOptions(invocation, options, OPTIONS) : { providers: [valueProvider(OPTIONS)] }),
      global: globalOption(invocation, options, 'global'),
      offers: [external('prom-client', 'Pushgateway')],
      exports: [OPTIONS, ...optionsMaker(invocation, options)],
    });
    const controllers = where(
      item(option(invocation, options, 'controller'), invocation.site),
      ({ kind }) => kind === 'class',
    );
    module.slots.set('controllers', { value: array(controllers), when: ALWAYS });
    return module;
  };
}

export const prometheus: KnownPackage = {
  name,
  constants: { PROMETHEUS_OPTIONS: OPTIONS },
  modules: { PrometheusModule: {} },
  classes: { PrometheusController: {} },
  injectors: { InjectMetric: ofFirstArgument(metricToken) },
  functions: {
    getToken: ofFirstArgument(metricToken),
    'PrometheusModule.register': register(false),
    'PrometheusModule.registerAsync': register(true),
    ...Object.fromEntries(
      ['Counter', 'Gauge', 'Histogram', 'Summary'].map((kind) => [`make${kind}Provider`, makeProvider]),
    ),
  },
};
