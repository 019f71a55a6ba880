import { expect, test } from 'vitest';
import { scanOf } from '../../support/analyse.js';
import { snippet } from '../../support/nest-snippet.js';

test('metadata that is written by hand clouds only its own list', async () => {
  const { unchecked } = await scanOf(
    snippet(`
      const Routes = (target) => { Reflect.defineMetadata('controllers', [], target); };
      @Routes @Module({}) class AppModule {}`),
  );
  expect(unchecked.map(({ reason }) => reason)).toEqual([expect.stringContaining('the controllers of AppModule')]);
});
