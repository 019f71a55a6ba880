import { external } from '../../../evaluate/value.js';
import type { KnownPackage } from './describe.js';

const name = 'nestjs-request-context';

export const requestContext: KnownPackage = {
  name,
  modules: { RequestContextModule: { offers: [external(name, 'RequestContextMiddleware')] } },
};
