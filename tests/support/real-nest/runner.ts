import 'reflect-metadata';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { type INestApplicationContext, Logger } from '@nestjs/common';
import { NestApplication, NestFactory } from '@nestjs/core';
import { NestMicroservice } from '@nestjs/microservices';
import { BOOTS, type Files } from '../cases.js';
import { type Compiled, compile } from './compile.js';
import { enterRequestScope } from './first-use.js';
import { runEntry } from './load.js';
import { describeError, HANGS, type Outcome } from './outcome.js';
import { enterSandbox } from './sandbox.js';

/** A client that never connected may never close. */
const CLOSING_MS = 100;

/** What one `main.ts` has asked of Nest. */
class Run {
  readonly apps: INestApplicationContext[] = [];
  private readonly steps: Promise<unknown>[] = [];
  private onFirstStep = () => {};
  fail: (error: unknown) => void = () => {};
  private readonly failure = new Promise<never>((_resolve, reject) => {
    this.fail = reject;
  });

  track<T>(step: Promise<T>): Promise<T> {
    this.steps.push(step);
    // An app that catches Nest's error has still not booted.
    step.catch(this.fail);
    this.onFirstStep();
    return step;
  }

  unlessFailed<T>(work: Promise<T>): Promise<T> {
    return Promise.race([this.failure, work]);
  }

  async start(compiled: Compiled): Promise<void> {
    await new Promise<void>((resolve) => {
      this.onFirstStep = resolve;
      try {
        runEntry(compiled);
      } catch (error) {
        this.fail(error);
      }
    });
    while (this.steps.length > 0) {
      await Promise.all(this.steps.splice(0));
      await nextTurn();
    }
    for (const app of this.apps) await app.init();
  }
}

let run = new Run();
const clearUp = enterSandbox();

function watchNest() {
  Logger.overrideLogger(false);
  Object.defineProperty(NestFactory, 'abortOnError', { get: () => false, set: () => {} });
  for (const name of ['create', 'createMicroservice', 'createApplicationContext'] as const) {
    const create = NestFactory[name];
    const watched = async (parameters: unknown[], { apps } = run) => {
      const app = await Reflect.apply(create, NestFactory, parameters);
      apps.push(app);
      return app;
    };
    NestFactory[name] = (...parameters: unknown[]) => run.track(watched(parameters));
  }
  for (const { prototype } of [NestApplication, NestMicroservice]) {
    const { init } = prototype;
    function watchedInit(this: unknown) {
      return run.track(Reflect.apply(init, this, []));
    }
    Object.assign(prototype, { init: watchedInit, listen: watchedInit });
  }
  Object.assign(NestApplication.prototype, { startAllMicroservices: async () => {}, getUrl: async () => '' });
}

async function boot(compiled: Compiled): Promise<Outcome> {
  run = new Run();
  let booted = false;
  try {
    await run.unlessFailed(run.start(compiled));
    booted = true;
    for (const app of run.apps) await run.unlessFailed(enterRequestScope(app));
    return { verdict: BOOTS };
  } catch (error) {
    return booted ? { verdict: BOOTS, firstUse: describeError(error) } : { verdict: describeError(error) };
  } finally {
    await Promise.race([Promise.allSettled(run.apps.map((app) => app.close())), sleep(CLOSING_MS)]);
    // Late rejections belong to this run.
    await nextTurn();
    clearUp();
  }
}

async function bootEveryMain(files: Files): Promise<Outcome> {
  const entries = Object.keys(files).filter((path) => /(^|\/)main\.ts$/.test(path));
  if (entries.length === 0) return { verdict: 'The project has no main.ts.' };
  let firstUse: string | undefined;
  for (const entry of entries.sort()) {
    const outcome = await boot(compile(files, entry));
    if (outcome.verdict !== BOOTS) return outcome;
    firstUse ??= outcome.firstUse;
  }
  return { verdict: BOOTS, firstUse };
}

watchNest();
process.on('unhandledRejection', (error) => run.fail(error));
process.on('uncaughtException', (error) => run.fail(error));
// With the channel unreferenced, an app that waits on itself empties the event loop.
process.on('beforeExit', () => run.fail(new Error(HANGS)));
process.on('message', async (files: Files) => {
  process.channel?.unref();
  const outcome = await bootEveryMain(files).catch((error) => ({ verdict: describeError(error) }));
  process.channel?.ref();
  process.send?.(outcome);
});
process.send?.('ready');
