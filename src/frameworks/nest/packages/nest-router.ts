import { dynamicModule, exportsOf, type KnownPackage } from './describe.js';

const name = 'nest-router';
const own = exportsOf(name);

export const nestRouter: KnownPackage = {
  name,
  modules: { RouterModule: {} },
  functions: { 'RouterModule.forRoutes': () => dynamicModule(own('RouterModule'), {}) },
};
