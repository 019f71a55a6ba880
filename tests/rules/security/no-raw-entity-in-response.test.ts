import { testSeverities } from '../../support/severities.js';

const app = (handler: string) => `
import { Controller, Get, Injectable, UseInterceptors } from '@nestjs/common';
import { Order } from '@prisma/client';
import { Exclude } from 'class-transformer';
import { Column, Entity, Repository } from 'typeorm';
class Base { @Column() passwordHash: string; }
@Entity() class User extends Base {}
@Entity() class Member { @Exclude() @Column() password: string; @Column({ select: false }) salt: string; }
class UserViewModel {}
class Strip {}
@Injectable() class Users {
  constructor(private rows: Repository<User>) {}
  all() { return this.rows.find(); }
  names() { return this.rows.find({ select: ['name'] }); }
}
@Controller() class A { constructor(private users: Users) {} @Get() ${handler} }`;

testSeverities('security/no-raw-entity-in-response', app, [
  ['an inherited password', 'f(): Promise<User[] | null> {}', 'warning'],
  ['inferred through a service', 'async f() { const all = await this.users.all(); return all; }', 'warning'],
  ['hidden columns', 'f(): Member {}', 'info'],
  ['an interceptor', '@UseInterceptors(Strip) f(): User {}', 'info'],
  ['a Prisma model', 'f(): Promise<Order> {}', 'info'],
  ['a class that is only named like one', 'f(): UserViewModel {}'],
  ['a narrowed type', 'f(): Omit<User, "passwordHash"> {}'],
  ['selected columns', 'f() { return this.users.names(); }'],
  ['a result that is worked on', 'async f() { const all = await this.users.all(); strip(all); return all; }'],
]);
