import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { dynamicModule, exportsOf, type KnownPackage } from './describe.js';

const name = '@bull-board/nestjs';
const own = exportsOf(name);
const constants = {
  BULL_BOARD_OPTIONS: primitive('bull_board_options'),
  BULL_BOARD_ADAPTER: primitive('bull_board_adapter'),
  BULL_BOARD_INSTANCE: primitive('bull_board_instance'),
};

export const bullBoard: KnownPackage = {
  name,
  constants,
  modules: { BullBoardModule: {}, BullBoardRootModule: {} },
  injectors: { InjectBullBoard: () => constants.BULL_BOARD_INSTANCE },
  functions: {
    ...configurable(
      own('BullBoardModule.forRoot'),
      constants.BULL_BOARD_OPTIONS,
      () => ({ global: true, offers: Object.values(constants) }),
      own('BullBoardRootModule'),
    ),
    'BullBoardModule.forFeature': () => dynamicModule(own('BullBoardModule'), {}),
  },
};
