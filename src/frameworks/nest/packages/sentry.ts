import { dynamicModule, exportsOf, type KnownPackage } from './describe.js';

const name = '@sentry/nestjs';
const own = exportsOf(name);

export const sentry: KnownPackage = {
  name,
  // Only version 8 has the service.
  modules: { SentryModule: { global: true, offers: [own('SentryService')] } },
  functions: { 'SentryModule.forRoot': () => dynamicModule(own('SentryModule'), {}) },
};
