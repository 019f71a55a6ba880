import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = 'nestjs-i18n';
const own = exportsOf(name);
const constants = {
  I18N_OPTIONS: primitive('I18nOptions'),
  I18N_RESOLVERS: primitive('I18nResolvers'),
  I18N_LANGUAGES: primitive('I18nLanguages'),
};
const offers = [...Object.values(constants), ...['I18nService', 'I18nMiddleware', 'I18nRequestScopeService'].map(own)];

export const i18n: KnownPackage = {
  name,
  constants,
  modules: { I18nModule: { global: true } },
  functions: configurable(own('I18nModule.forRoot'), constants.I18N_OPTIONS, () => ({ offers })),
};
