import { expect, test } from 'vitest';
import { moduleNodes, providerNodes } from '../../../src/frameworks/nest/graph.js';
import { programOf } from '../../support/analyse.js';

const APP = `
  import { Controller, Injectable as Service, Module } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  import { Repository } from 'typeorm';

  @Service()
  class UsersService {
    constructor(prisma: import('x').PrismaService, users: Repository<User>) {}
    find() {}
    public save() {}
    protected check() {}
    private hash() {}
    get size() { return 0; }
  }
  @Controller() class UsersController { constructor(users: UsersService) {} }
  @Module({ providers: [UsersService], controllers: [UsersController], exports: [UsersService] }) class UsersModule {}
  @Module({ imports: [UsersModule] }) class AppModule {}
  @Module({}) class UnusedModule {}
  NestFactory.create(AppModule);
`;

test('providers are the injectable classes, with simple type names and public methods', async () => {
  expect(providerNodes(await programOf(APP))).toEqual([
    { name: 'UsersService', file: 'src/main.ts', dependencies: ['PrismaService', 'Repository'], publicMethodCount: 2 },
  ]);
});

test('modules say what they list and which apps load them', async () => {
  expect(moduleNodes(await programOf(APP))).toMatchObject([
    { name: 'UsersModule', apps: ['AppModule'], providers: ['UsersService'], controllers: ['UsersController'] },
    { name: 'AppModule', apps: ['AppModule'], imports: ['UsersModule'] },
    { name: 'UnusedModule', apps: [] },
  ]);
});
