import { project } from '../tests/support/cases.js';

/** A small Nest app that boots. */
export const SHOP = project(`
  //- package.json
  { "name": "shop", "dependencies": { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0" } }

  //- tsconfig.json
  { "compilerOptions": { "strict": true, "experimentalDecorators": true, "emitDecoratorMetadata": true } }

  //- src/main.ts
  import { NestFactory } from '@nestjs/core';
  import { AppModule } from './app.module';

  async function bootstrap() {
    const app = await NestFactory.create(AppModule);
    await app.listen(3000);
  }
  void bootstrap();

  //- src/app.module.ts
  import { Module } from '@nestjs/common';
  import { OrdersModule } from './orders/orders.module';
  import { UsersModule } from './users/users.module';

  @Module({
    imports: [UsersModule, OrdersModule],
  })
  export class AppModule {}

  //- src/mail/mail.module.ts
  import { Module } from '@nestjs/common';
  import { MailService } from './mail.service';
  import { MailTemplates } from './mail.templates';

  @Module({
    providers: [MailService, MailTemplates],
    exports: [MailService],
  })
  export class MailModule {}

  //- src/mail/mail.service.ts
  import { Injectable } from '@nestjs/common';
  import { MailTemplates } from './mail.templates';

  @Injectable()
  export class MailService {
    constructor(private readonly templates: MailTemplates) {}

    compose(template: string, to: string) {
      return { to, text: this.templates.render(template) };
    }
  }

  //- src/mail/mail.templates.ts
  import { Injectable } from '@nestjs/common';

  @Injectable()
  export class MailTemplates {
    render(template: string) {
      return template.trim();
    }
  }

  //- src/users/users.module.ts
  import { Module } from '@nestjs/common';
  import { MailModule } from '../mail/mail.module';
  import { UsersService } from './users.service';

  @Module({
    imports: [MailModule],
    providers: [UsersService],
  })
  export class UsersModule {}

  //- src/users/users.service.ts
  import { Injectable } from '@nestjs/common';
  import { MailService } from '../mail/mail.service';

  @Injectable()
  export class UsersService {
    constructor(private readonly mail: MailService) {}

    welcome(address: string) {
      return this.mail.compose('Welcome', address);
    }
  }

  //- src/orders/orders.module.ts
  import { Module } from '@nestjs/common';
  import { MailModule } from '../mail/mail.module';
  import { OrdersService } from './orders.service';

  @Module({
    imports: [MailModule],
    providers: [OrdersService],
  })
  export class OrdersModule {}

  //- src/orders/orders.service.ts
  import { Injectable } from '@nestjs/common';
  import { MailService } from '../mail/mail.service';

  @Injectable()
  export class OrdersService {
    constructor(private readonly mail: MailService) {}

    confirm(address: string) {
      return this.mail.compose('Thank you', address);
    }
  }
`);

export const MAIL_MODULE = 'src/mail/mail.module.ts';

/** One of the shop's files, with a piece of it replaced. */
export function edited(path: string, before: string, after: string, files = SHOP): Record<string, string> {
  const text = files[path];
  if (!text?.includes(before)) throw new Error(`${path} does not contain ${before}`);
  return { [path]: text.replace(before, after) };
}

/** Compiles, and breaks two services in files that it does not touch. */
export const BREAKING_CHANGE = edited(MAIL_MODULE, 'exports: [MailService]', 'exports: [MailTemplates]');
