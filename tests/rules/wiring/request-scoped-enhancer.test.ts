import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';
import { bootOnRealNest } from '../../support/real-nest/index.js';

const app = (scope: string) => ({
  'src/main.ts': `
    import { Inject, Injectable, Module, Scope } from '@nestjs/common';
    import { APP_GUARD, NestFactory, REQUEST } from '@nestjs/core';
    @Injectable() class Session { constructor(@Inject(REQUEST) request: object) {} }
    @Injectable(${scope}) class Guard { constructor(session: Session) {} canActivate() { return true; } }
    @Module({ providers: [Session, { provide: APP_GUARD, useClass: Guard }] }) class AppModule {}
    NestFactory.create(AppModule).then((app) => app.listen(3000));`,
});

test('reports the chain that real Nest refuses', async () => {
  expect(await bootOnRealNest(app(''))).toContain('depends on a request-scoped provider');
  expect(await findingsOf('wiring/', app(''))).toMatchObject([
    {
      severity: 'error',
      message: expect.stringContaining('needs Session, which needs REQUEST, which is request-scoped'),
    },
  ]);
});

test('accepts an enhancer that declares the scope', async () => {
  expect(await bootOnRealNest(app('{ scope: Scope.REQUEST }'))).toBe('boots');
  expect(await findingsOf('wiring/', app('{ scope: Scope.REQUEST }'))).toEqual([]);
});

test.each([
  ['^11.0.1', 'warning'],
  ['^11.2.14', 'error'],
  ['^12.0.0', 'warning'],
])('on Nest %s it is a %s', async (version, severity) => {
  const manifest = JSON.stringify({ dependencies: { '@nestjs/core': version } });
  expect(await findingsOf('wiring/', { ...app(''), 'package.json': manifest })).toMatchObject([{ severity }]);
});
