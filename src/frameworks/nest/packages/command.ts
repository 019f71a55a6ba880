import { external } from '../../../evaluate/value.js';
import type { KnownPackage } from './describe.js';

const name = 'nestjs-command';

export const command: KnownPackage = {
  name,
  modules: { CommandModule: { offers: [external(name, 'CommandService')] } },
};
