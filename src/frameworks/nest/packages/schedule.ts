import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/schedule';
const own = exportsOf(name);

export const schedule: KnownPackage = {
  name,
  modules: { ScheduleModule: {} },
  classes: { SchedulerRegistry: {} },
  functions: configurable(own('ScheduleModule.forRoot'), primitive('SCHEDULE_MODULE_OPTIONS'), () => ({
    global: true,
    offers: [own('SchedulerRegistry')],
  })),
};
