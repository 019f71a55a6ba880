import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';

const RULE = 'correctness/no-fire-and-forget-async';
const users = (body: string) => `
  import { Injectable } from '@nestjs/common';
  import { Repository } from 'typeorm';
  interface Audit { note(): Promise<void>; count(): number }
  async function flush() {}
  class Mail {
    async send() {}
    typed(): Promise<void> { return post(); }
    forward() { return this.send(); }
    save() {}
    async safe() { try { await post(); } catch (error) { log(error); } }
    async wrapped() { try { await post(); return right(1); } catch { return left(2); } }
    async escaping() { try { return this.send(); } catch {} }
    async unsafe() { try { await post(); } catch (error) { throw error; } }
  }
  @Injectable() class Users {
    constructor(private mail: Mail, private audit: Audit, private repo: Repository<User>, private other) {}
    async add() { ${body} }
  }`;

test.each([
  'this.mail.send();',
  'this.mail?.typed();',
  'this.mail.forward();',
  'this.mail.unsafe();',
  'this.mail.escaping();',
  'flush();',
  'this.audit.note();',
  'this.repo.save({});',
  'ready && this.mail.send();',
  'this.mail.send().then(done).finally(done);',
  'this.mail.send().catch((error) => { throw error; });',
  'try { this.mail.send(); } catch {}',
  'list.forEach(() => { this.mail.send(); });',
])('reports %s', async (body) => {
  expect(await findingsOf(RULE, users(body))).toMatchObject([{ message: expect.stringContaining('Users.add drops') }]);
});

test.each([
  'await this.mail.send();',
  'return this.mail.send();',
  'void this.mail.send();',
  'const sent = this.mail.send();',
  'this.mail.send().catch(log);',
  'this.mail.send().then(done, log);',
  'this.mail.save(); this.other.save(); this.audit.count(); this.repo.create({});',
  'this.mail.safe();',
  'this.mail.wrapped();',
  'await Promise.all(list.map(() => this.mail.send()));',
  'on(this.mail.send.bind(this.mail));',
])('accepts %s', async (body) => {
  expect(await findingsOf(RULE, users(body))).toEqual([]);
});
