import { expect } from 'vitest';
import { FactsStore } from '../../src/facts/facts-store.js';
import { scan } from '../../src/review/scan.js';
import { rules } from '../../src/rules/index.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { gitApply } from '../review/fixes/git-apply.js';
import { type Files, filesOf } from './analyse.js';

const EXPORTS = {
  '@nestjs/common':
    'applyDecorators Body Catch Controller forwardRef Get Global Inject Injectable Module Optional Param Post Scope SetMetadata UseFilters UseGuards UseInterceptors UsePipes ValidationPipe',
  '@nestjs/core': 'APP_GUARD APP_PIPE ModuleRef NestFactory REQUEST',
  '@nestjs/schedule': 'Cron',
  '@nestjs/swagger': 'ApiProperty',
  '@nestjs/typeorm': 'InjectRepository',
  'class-transformer': 'Transform Type',
  'class-validator': 'Allow IsArray IsObject IsOptional IsString ValidateNested',
};

function withImports(text: string) {
  const imports = Object.entries(EXPORTS).flatMap(([specifier, names]) => {
    const used = names.split(' ').filter((name) => new RegExp(`(?<!import {[^}]*|\\w\\.)\\b${name}\\b`).test(text));
    return used.length ? [`import { ${used.join(', ')} } from '${specifier}';\n`] : [];
  });
  const starts = /class AppModule\b/.test(text) && !text.includes('NestFactory');
  return starts ? withImports(`${text}NestFactory.create(AppModule);\n`) : imports.join('') + text;
}

/** A fixture with its usual imports filled in. A file that declares `AppModule` starts it, unless it uses `NestFactory`. */
export function snippet(fixture: string): Files {
  const files = Object.entries(filesOf(fixture.replace(/^ +/gm, '').trim()));
  return Object.fromEntries(files.map(([path, text]) => [path, path.endsWith('.ts') ? withImports(text) : text]));
}

/** Runs one rule, beside the wiring rules that it may give way to. */
export function ruleUnderTest(id: string) {
  const chosen = rules.filter((rule) => rule.id === id || rule.id.startsWith('wiring/'));
  expect(chosen.map((rule) => rule.id)).toContain(id);
  const findings = async (files: Files) =>
    (await scan(memorySnapshot(files), new FactsStore(), { rules: chosen })).findings.filter(({ rule }) => rule === id);
  return {
    /** Each finding as `severity: message`. */
    said: async (fixture: string) =>
      (await findings(snippet(fixture))).map(({ severity, message }) => `${severity}: ${message}`),
    /** All the files' text after the first finding's fix. */
    fixed: async (fixture: string) => {
      const files = snippet(fixture);
      const patch = (await findings(files))[0]?.fix?.patch;
      return patch && Object.values(gitApply(files, patch)).join('\n');
    },
  };
}
