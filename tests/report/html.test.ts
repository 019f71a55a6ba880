import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { FactsStore } from '../../src/facts/facts-store.js';
import { scanHtml } from '../../src/report/html.js';
import { scan } from '../../src/review/scan.js';
import { rules } from '../../src/rules/index.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { temporaryFolder } from '../source/repository.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);
const skips = !executablePath && !process.env.CI;
if (skips) process.stderr.write('Skipping the tests of the HTML report: chromium is not on PATH.\n');

const MARKUP = '</script><b id="injected">$&<!--';
const nest = "import { Injectable, Module } from '@nestjs/common';\n";
const shared = `${nest}@Module({}) export class SharedModule {}`;
const features = Array.from({ length: 496 }, (_, index) => `F${index}Module`);
const files = {
  'src/a/shared.ts': shared,
  'src/b/shared.ts': shared,
  'src/users/service.ts': `${nest}@Injectable() export class UsersService {\n  a = eval(code); // ${MARKUP}\n  b = process.env.B;\n}`,
  'src/users/module.ts': `${nest}import { SharedModule } from '../b/shared';
import { UsersService } from './service';
@Module({ imports: [SharedModule], providers: [UsersService, { provide: '${MARKUP}', useValue: 1 }] })
export class UsersModule {}`,
  'src/main.ts': `${nest}import { NestFactory } from '@nestjs/core';
import { SharedModule } from './a/shared';
import { UsersModule } from './users/module';
${features.map((name) => `@Module({}) class ${name} {}`).join('\n')}
@Module({ imports: [UsersModule, SharedModule, ${features.join()}] }) class AppModule {}
NestFactory.create(AppModule);`,
  'lib/many.ts': Array.from({ length: 120 }, (_, index) => `eval('${index}');`).join('\n'),
};

describe.skipIf(skips)('in Chromium', () => {
  let browser: Browser;
  let html: string;
  let complaints: string[];

  beforeAll(async () => {
    if (!executablePath) throw new Error('chromium is not on PATH.');
    const snapshot = memorySnapshot(files);
    const chosen = rules.filter(({ id }) => /no-eval|env-vars/.test(id));
    html = scanHtml(await scan(snapshot, new FactsStore(), { rules: chosen, withModules: true }), snapshot, MARKUP);
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(complaints).toEqual([]));

  async function open() {
    const url = pathToFileURL(join(temporaryFolder({ 'report.html': html }), 'report.html')).href;
    const page = await browser.newPage();
    complaints = [];
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.url() !== url && complaints.push(request.url()));
    await page.goto(url);
    return page;
  }

  const listed = (page: Page, title: string) =>
    page.locator(`section[aria-label="${title}"] .chips > *`).allTextContents();

  test('filters the findings, and shows markup as text', async () => {
    const page = await open();
    const cards = page.locator('.finding');
    expect(await cards.first().textContent()).toContain(MARKUP);
    expect([await page.title(), await page.locator('#injected').count()]).toEqual([`wirecheck: ${MARKUP}`, 0]);
    expect(await cards.count()).toBe(100);
    await page.getByText('Show more').click();
    expect(await cards.count()).toBe(122);
    await page.getByLabel('Filter findings').fill('USERS service');
    expect(await cards.count()).toBe(2);
    await page.getByRole('button', { name: 'no-exposed-env-vars' }).click();
    expect(await cards.allTextContents()).toEqual([expect.stringContaining('process.env.B')]);
    await page.getByLabel('notes').uncheck();
    expect(await page.getByRole('status').textContent()).toBe('0 of 122 findings');
  });

  test('explores 500 modules, and tells those of one name apart', async () => {
    const page = await open();
    await page.getByText('Modules (500)').click();
    await page.waitForSelector('.node');
    expect(await page.locator('.node').count()).toBe(500);
    await page.getByLabel('Search modules').fill('UsersService');
    await page.locator('.node').click();
    await page.waitForSelector('h2:text-is("UsersModule")');
    expect(await page.locator('.node text').allTextContents()).toEqual(['App', 'Users', 'Shared']);
    expect(await listed(page, 'Imported by')).toEqual(['AppModule']);
    expect(await listed(page, 'Providers')).toEqual(['UsersService', MARKUP]);
    expect(await page.locator('.details .finding').count()).toBe(2);

    await page.locator('section[aria-label="Imports"] a').click();
    await page.waitForSelector('.details code:text-is("src/b/shared.ts")');
    expect(await listed(page, 'Imported by')).toEqual(['UsersModule']);
    await page.goBack();
    await page.waitForSelector('h2:text-is("UsersModule")');
  });

  test('has a policy that runs no other script', async () => {
    const page = await browser.newPage();
    complaints = [];
    await page.setContent(html.replace('</body>', '<script>document.body.id = "ran"</script></body>'));
    await page.waitForSelector('h1');
    expect(await page.locator('#ran').count()).toBe(0);
  });
});
