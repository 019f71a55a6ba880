import { external } from '../../../evaluate/value.js';
import { dynamicModule, exportsOf, type KnownPackage, option, unlessOff } from './describe.js';

const name = '@nestjs/event-emitter';
const own = exportsOf(name);
const offers = [own('EventEmitter2'), external('eventemitter2', 'EventEmitter2'), own('EventEmitterReadinessWatcher')];

export const eventEmitter: KnownPackage = {
  name,
  modules: { EventEmitterModule: {} },
  classes: { EventEmitter2: {} },
  functions: {
    'EventEmitterModule.forRoot': (invocation) =>
      dynamicModule(own('EventEmitterModule'), {
        offers,
        global: unlessOff(invocation, option(invocation, invocation.args[0], 'global')),
      }),
  },
};
