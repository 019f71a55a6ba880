import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/optional-property-needs-is-optional');

test.each([
  [
    'an optional string',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @IsString() note?: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
    /^warning: Order.note is declared optional, but it has @IsString/,
  ],
  [
    'one that is published as required as a hint',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ApiProperty() @IsString() note?: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
    /^info/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a default value',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @IsString() note?: string = ''; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
  ],
  [
    'a pipe that skips what is missing',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @IsString() note?: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ skipMissingProperties: true }) }] }) class AppModule {}`,
  ],
  [
    'a group',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @IsString({ groups: ['create'] }) note?: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
  ],
  [
    'a nested object, which may be missing',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ValidateNested() to?: Address; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
