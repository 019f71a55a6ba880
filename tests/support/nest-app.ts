const COMMON =
  'All, applyDecorators, Controller, Delete, ForbiddenException, Get, HttpException, HttpStatus, Inject, Injectable, ' +
  'Module, Next, Param, Post, SetMetadata, UnauthorizedException, UseGuards, Version';

/** One line, so that the lines of what follows keep their numbers. */
export const NEST_IMPORTS = `import { ${COMMON} } from '@nestjs/common'; import { APP_GUARD, NestFactory, Reflector, RouterModule } from '@nestjs/core';`;

/** A one-file app. `metadata` is the inside of its root module, and `setup` runs before it listens. */
export function nestApp(declarations: string, metadata: string, setup = '') {
  return `${NEST_IMPORTS}${declarations}
    @Module({ ${metadata} }) class AppModule {}
    async function bootstrap() {
      const app = await NestFactory.create(AppModule);
      ${setup}
      await app.listen(3000);
    }
    bootstrap();`;
}
