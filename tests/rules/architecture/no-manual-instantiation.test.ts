import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-manual-instantiation');

test.each([
  [
    'an aliased class of any name',
    `
    //- src/mailer.ts
    @Injectable() export class Mailer { send() {} }
    //- src/main.ts
    import { Mailer as M } from './mailer';
    @Controller() class A { send() { return new M(); } }`,
    /^warning: A builds Mailer with new/,
  ],
  [
    'a configured instance as a hint',
    `
    @Injectable() class Mailer { send() {} }
    @Injectable() class A { mailer = new Mailer('smtp'); }`,
    /^info/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a factory',
    `
    @Injectable() class Mailer { send() {} }

    @Module({ providers: [{ provide: Mailer, useFactory: () => new Mailer() }] }) class AppModule {}`,
  ],
  ['a record', '@Injectable() class Row { id = 0; }\n@Injectable() class A { row = new Row(); }'],
  [
    'a plain class',
    `
    class PdfService {}
    @Injectable() class A { pdf = new PdfService(); }`,
  ],
  [
    'an excluded class',
    `
    //- nestjs-doctor.config.json
    { "rules": { "architecture/no-manual-instantiation": { "excludeClasses": ["Mailer"] } } }
    //- src/main.ts
    @Injectable() class Mailer { send() {} }
    @Injectable() class A { mailer = new Mailer(); }`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
