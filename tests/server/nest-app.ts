import type { Files } from '../support/local-github/index.js';

/** The module whose export the app depends on. `note` makes one version differ from another. */
export function mailModule(exported: boolean, note = ''): Files {
  return {
    'src/mail.module.ts': `import { Injectable, Module } from '@nestjs/common';

@Injectable()
export class MailService {}

@Module({
  providers: [MailService],
  exports: [${exported ? 'MailService' : ''}],
})
export class MailModule {}
// ${note}
`,
  };
}

export const NEST_APP: Files = {
  ...mailModule(true),
  'package.json': JSON.stringify({ dependencies: { '@nestjs/common': '^11.0.0', '@nestjs/core': '^11.0.0' } }),
  'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
  'src/main.ts': `import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';

NestFactory.create(AppModule).then((app) => app.listen(3000));
`,
  'src/app.module.ts': `import { Injectable, Module } from '@nestjs/common';
import { MailModule, MailService } from './mail.module';

@Injectable()
export class UsersService {
  constructor(private readonly mail: MailService) {}
}

@Module({ imports: [MailModule], providers: [UsersService] })
export class AppModule {}
`,
};
