import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-circular-module-deps');

test.each([
  [
    'a cycle of forward references once',
    `
    @Module({ imports: [forwardRef(() => B)] }) class A {}
    @Module({ imports: [forwardRef(() => A)] }) class B {}
    @Module({ imports: [A] }) class AppModule {}`,
    /^info: These modules form a cycle: A → B → A. Every import/,
  ],
  [
    'a module that imports itself',
    '@Module({ imports: [AppModule] }) class AppModule {}',
    /^info: AppModule imports itself/,
  ],
  [
    'the import that lacks forwardRef',
    `
    @Module({ imports: [forwardRef(() => C)] }) class A {}
    @Module({ imports: [A] }) class B {}
    @Module({ imports: [B] }) class C {}
    @Module({ imports: [A] }) class AppModule {}`,
    /^info: .*A → C → B → A. C imports B without/,
  ],
  [
    'a partly wrapped cycle despite the option',
    `
    //- nestjs-doctor.config.json
    { "rules": { "architecture/no-circular-module-deps": { "options": { "ignoreForwardRefCycles": true } } } }
    //- src/main.ts
    @Module({ imports: [forwardRef(() => C)] }) class A {}
    @Module({ imports: [A] }) class B {}
    @Module({ imports: [B] }) class C {}
    @Module({ imports: [A] }) class AppModule {}`,
    /^info/,
  ],
  [
    'a bare cycle in a library',
    `
    //- src/a.ts
    import { B } from './b';
    @Module({ imports: [B] }) export class A {}
    //- src/b.ts
    import { A } from './a';
    @Module({ imports: [A] }) export class B {}`,
    /^warning: .*No import uses forwardRef/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'forward references, with the option',
    `
    //- nestjs-doctor.config.json
    { "rules": { "architecture/no-circular-module-deps": { "options": { "ignoreForwardRefCycles": true } } } }
    //- src/main.ts
    @Module({ imports: [forwardRef(() => B)] }) class A {}
    @Module({ imports: [forwardRef(() => A)] }) class B {}
    @Module({ imports: [A] }) class AppModule {}`,
  ],
  [
    'what wiring reports',
    `
    //- src/a.ts
    import { B } from './b';
    @Module({ imports: [B] }) export class A {}
    //- src/b.ts
    import { A } from './a';
    @Module({ imports: [A] }) export class B {}
    //- src/main.ts
    import { A } from './a';
    @Module({ imports: [A] }) class AppModule {}`,
  ],
  [
    'a diamond',
    `
    @Module({}) class A {}
    @Module({ imports: [forwardRef(() => A)] }) class B {}
    @Module({ imports: [A, B] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
