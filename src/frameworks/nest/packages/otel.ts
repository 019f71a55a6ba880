import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = 'nestjs-otel';
const own = exportsOf(name);

export const otel: KnownPackage = {
  name,
  modules: { OpenTelemetryModule: {}, OpenTelemetryCoreModule: {} },
  functions: configurable(
    own('OpenTelemetryModule.forRoot'),
    primitive('OpenTelemetryModuleOptions'),
    () => ({ global: true, offers: [own('TraceService'), own('MetricService')] }),
    own('OpenTelemetryCoreModule'),
  ),
};
