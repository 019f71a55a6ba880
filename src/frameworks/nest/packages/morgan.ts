import { primitive } from '../../../evaluate/value.js';
import { dynamicModule, exportsOf, type KnownPackage, selfNamed } from './describe.js';

const name = 'nest-morgan';
const own = exportsOf(name);

export const morgan: KnownPackage = {
  name,
  constants: selfNamed('MORGAN_PROVIDER'),
  modules: { MorganModule: { global: true, offers: [primitive('MORGAN_PROVIDER')] } },
  // Only version 1 has this method.
  functions: { 'MorganModule.forRoot': () => dynamicModule(own('MorganModule'), {}) },
};
