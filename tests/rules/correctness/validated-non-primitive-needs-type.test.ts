import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/validated-non-primitive-needs-type');

test.each([
  [
    'a nullable object',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ValidateNested() to: Address | null; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
    /^warning: Order.to has @ValidateNested but no @Type/,
  ],
  [
    'an array despite implicit conversion',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ValidateNested() to: Address[]; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ transformOptions: { enableImplicitConversion: true } }) }] }) class AppModule {}`,
    /^warning/,
  ],
  [
    'a class that no pipe validates as a hint',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ValidateNested() to: Address; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C] }) class AppModule {}`,
    /^info/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'implicit conversion',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ValidateNested() to: Address; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ transformOptions: { enableImplicitConversion: true } }) }] }) class AppModule {}`,
  ],
  [
    'a wrapper that adds the type',
    `
    const Nested = (type) => applyDecorators(ValidateNested(), Type(() => type));
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @Nested(Address) to: Address; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});

test.each([
  [
    '@Type(() => Address) @ValidateNested() to',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ValidateNested() @Type(() => Address) from: Address; @ValidateNested() to: Address; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
  ],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(source)).toContain(expected);
});
