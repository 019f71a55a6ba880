import { describe, expect, test } from 'vitest';
import { formatCase, parseCase, project } from '../support/cases.js';
import { bootOnRealNest, HANGS, runOnRealNest } from '../support/real-nest/index.js';

const appWith = (providers: string, afterCreate = '') =>
  project(`
    //- src/main.ts
    import { Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';

    @Module({ providers: [${providers}] })
    class AppModule {}
    NestFactory.create(AppModule)${afterCreate};
  `);

describe('the runner', () => {
  test('reports an error that the app catches', async () => {
    const app = appWith("{ provide: 'a', useExisting: 'b' }", '.catch(() => {})');
    expect(await bootOnRealNest(app)).toContain('the argument "b"');
  });

  test('outlives process.exit', async () => {
    const app = appWith("{ provide: 'a', useFactory: () => process.exit(3) }");
    expect(await bootOnRealNest(app)).toBe('The app called process.exit(3).');
    expect(await bootOnRealNest(appWith(''))).toBe('boots');
  });

  test('sees a factory that never resolves', async () => {
    expect(await bootOnRealNest(appWith("{ provide: 'a', useFactory: () => new Promise(() => {}) }"))).toBe(HANGS);
  });

  test('is replaced after a busy loop', async () => {
    const app = appWith("{ provide: 'a', useFactory: () => { for (;;); } }");
    expect(await runOnRealNest(app, 500)).toEqual({ verdict: HANGS });
    expect(await bootOnRealNest(appWith(''))).toBe('boots');
  });

  test('names a file that does not parse', async () => {
    expect(await bootOnRealNest({ 'src/main.ts': 'const = ;' })).toMatch(/^src\/main\.ts: /);
  });
});

describe('the case format', () => {
  const change = {
    about: 'An edit.',
    verdicts: { base: 'boots', head: 'boots' },
    firstUse: 'It fails.',
    base: { 'gone.ts': 'a\n', 'kept.ts': 'one\n\n  two\n' },
    head: { 'kept.ts': 'one\n\n  three\n', 'new.ts': 'b\n' },
  };

  test('reads back what it writes', () => {
    expect(parseCase(formatCase(change), 'edit')).toEqual({ name: 'edit', ...change });
  });

  test('rejects a line without a prefix', () => {
    expect(() => parseCase(`${formatCase(change)}oops\n`)).toThrow('has no prefix: oops');
  });
});
