import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/require-module-boundaries');

const around = (source: string) => `
    //- src/users/users.module.ts
    @Module({}) export class Users {}
    //- src/users/entities/user.ts
    export class User {}
    //- src/orders/orders.module.ts
    @Module({}) export class Orders {}
    ${source}`;

test.each([
  [
    'an import through an alias',
    `
    //- tsconfig.json
    { "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }
    //- src/orders/service.ts
    import { User } from '@/users/entities/user';`,
    /^info: This import reaches into the entities folder of Users/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(around(source))).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a relation',
    `
    //- src/orders/order.entity.ts
    import { User } from '../users/entities/user';`,
  ],
  [
    'a file of the same module',
    `
    //- src/users/dto/view.ts
    import { User } from '../entities/user';`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(around(source))).toEqual([]);
});
