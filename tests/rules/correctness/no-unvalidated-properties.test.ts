import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-unvalidated-properties');

test.each([
  [
    'a nested class that is not entered',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @IsArray() stops: Address[]; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
    /^warning: Order.stops has no @ValidateNested/,
  ],
  [
    'a published property that is stripped',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ApiProperty() note: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true }) }] }) class AppModule {}`,
    /^warning: Order.note has no validator, so the whitelist/,
  ],
  [
    'an unchecked property as a hint',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; note: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe() }] }) class AppModule {}`,
    /^info: .*can put anything/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    '@Allow',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ApiProperty() @Allow() note: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true }) }] }) class AppModule {}`,
  ],
  [
    'a validator of its own',
    `
    import { registerDecorator } from 'class-validator';
    const IsSlug = () => (target, propertyName) => registerDecorator({ target: target.constructor, propertyName });
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @ApiProperty() @IsSlug() slug: string; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C], providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true }) }] }) class AppModule {}`,
  ],
  [
    'an app that does not validate',
    `
    class Address { @IsString() city: string; }
    class Order { @IsString() id: string; @IsArray() stops: Address[]; }
    @Controller() class C { @Post() add(@Body() order: Order) {} }
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
