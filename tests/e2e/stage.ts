import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { BREAKING_CHANGE, edited, SHOP } from '../../demo/shop.js';
import { AppProcess } from '../support/app-process.js';
import {
  type CheckRun,
  type Files,
  LocalGitHub,
  type PullRequest,
  type Repository,
} from '../support/local-github/index.js';

export const CONFIG = '.github/wirecheck.yml';
export const USERS_MODULE = 'src/users/users.module.ts';
export const USERS_SERVICE = 'src/users/users.service.ts';
export const HARMLESS_CHANGE = edited(USERS_SERVICE, "'Welcome'", "'Hello'");

/** The built server and a local GitHub, shared by the tests of one file. Each test makes its own repository. */
export class Stage {
  github!: LocalGitHub;
  app!: AppProcess;
  folder = '';
  private repositories = 0;

  shop(files: Files = {}): Repository {
    return this.github.createRepository(`acme/shop-${++this.repositories}`, { ...SHOP, ...files });
  }

  /** Opens a pull request and waits for its check. */
  async reviewed(
    files: Files = BREAKING_CHANGE,
    repository = this.shop(),
    options: { fork?: boolean; draft?: boolean } = {},
  ) {
    const pull = await repository.openPullRequest({ files, ...options });
    return { repository, pull, check: await pull.waitForCheck() };
  }

  /** Does something and waits until the App has nothing left to do. Returns the newest check on the head. */
  async after(pull: PullRequest, action: Promise<unknown>) {
    await action;
    await this.app.idle();
    await this.github.webhooks.settled();
    await this.app.idle();
    return pull.waitForCheck();
  }
}

export function setUpStage(slug?: string): Stage {
  const stage = new Stage();
  beforeAll(async () => {
    stage.folder = mkdtempSync(join(tmpdir(), 'wirecheck-e2e-'));
    stage.github = await LocalGitHub.start({ slug });
    stage.app = await AppProcess.start('serve', stage.github, stage.folder, { LOG_LEVEL: 'trace' });
  });
  afterAll(async () => {
    await stage.app.stop();
    await stage.github.stop();
    rmSync(stage.folder, { recursive: true, force: true });
  });
  return stage;
}

/** A module of services that each inject an interface, which nothing can provide, loaded by the app. */
export function manyBrokenServices(amount: number): Files {
  const numbers = Array.from({ length: amount }, (_, index) => index);
  const lines = [
    "import { Injectable, Module } from '@nestjs/common';",
    ...numbers.flatMap((n) => [
      `interface Missing${n} {}`,
      `@Injectable() class Service${n} { constructor(readonly missing: Missing${n}) {} }`,
    ]),
    '@Module({ providers: [',
    ...numbers.map((n) => `  Service${n},`),
    '] })',
    'export class BulkModule {}\n',
  ];
  const loaded = edited(
    'src/app.module.ts',
    '\n@Module({\n  imports: [',
    "import { BulkModule } from './bulk.module';\n\n@Module({\n  imports: [BulkModule, ",
  );
  return { ...loaded, 'src/bulk.module.ts': lines.join('\n') };
}

/** The files that a check marks with an error, whatever advice it also gives. */
export function filesInError({ annotations }: CheckRun): string[] {
  return annotations.flatMap(({ path, annotation_level }) => (annotation_level === 'failure' ? [path] : [])).sort();
}
