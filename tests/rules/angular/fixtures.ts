import { applyPatch, parsePatch } from 'diff';
import { expect } from 'vitest';
import type { Finding } from '../../../src/findings/finding.js';
import { type Files, findingsOf, reviewOf, sidesOf } from '../../support/analyse.js';
import { runOnRealAngular, WORKS } from '../../support/real-angular.js';

const EXPORTS = {
  '@angular/core': `APP_INITIALIZER Component DestroyRef Directive Host HostListener Inject Injectable InjectionToken Injector
    NgModule Optional Pipe Self SkipSelf ViewContainerRef effect forwardRef importProvidersFrom inject
    makeEnvironmentProviders mergeApplicationConfig provideAppInitializer runInInjectionContext signal`,
  '@angular/core/rxjs-interop': 'takeUntilDestroyed toObservable toSignal',
  '@angular/common': 'DatePipe',
  '@angular/common/http':
    'HTTP_INTERCEPTORS HttpBackend HttpClient provideHttpClient withInterceptors withInterceptorsFromDi',
  '@angular/platform-browser': 'BrowserModule bootstrapApplication platformBrowser',
  '@angular/router': 'RouterModule RouterOutlet provideRouter withPreloading',
  rxjs: 'of tap',
};

/** Makes a project of one file, or of several with `//- path` markers. Each file's imports of packages share its first line. */
export function app(text: string, version = 21): Files {
  const parts = (text.includes('//- ') ? text : `//- src/main.ts\n${text}`).split(/^\s*\/\/- (.+)\n/m).slice(1);
  const files: Files = { 'package.json': JSON.stringify({ dependencies: { '@angular/core': `^${version}.0.0` } }) };
  for (let index = 0; index < parts.length; index += 2) {
    const code = parts[index + 1];
    const imports = Object.entries(EXPORTS).flatMap(([specifier, names]) => {
      const used = names.split(/\s+/).filter((name) => new RegExp(`\\b${name}\\b`).test(code));
      return used.length ? `import { ${used.join(', ')} } from '${specifier}';` : [];
    });
    files[parts[index]] = `${imports.join(' ')}\n${code}`;
  }
  return files;
}

/** `«bad|good»` marks where the failing project and the working one differ. */
export function bothWays(text: string, version?: number): { bad: Files; good: Files } {
  const side = (pick: string) => app(text.replace(/«([^|»]*)\|([^»]*)»/g, pick), version);
  return { bad: side('$1'), good: side('$2') };
}

export const angularFindings = (files: Files) => findingsOf('angular/', files);

/** Angular and wirecheck must both reject the bad project, for the same reason, and both accept the good one. */
export async function expectAgreement(rule: string, code: string, text: string) {
  const { bad, good } = bothWays(text);
  const urls = ['/a', '/a/b'].filter((url) => text.includes(`path: '${url.at(-1)}'`));
  expect([await runOnRealAngular(bad, urls), await runOnRealAngular(good, urls)]).toEqual([code, WORKS]);
  expect(await angularFindings(good)).toEqual([]);
  expect(await angularFindings(bad)).toMatchObject([{ rule, severity: 'error' }]);
}

export async function expectAccepted(text: string) {
  const files = app(text);
  expect(await runOnRealAngular(files, text.includes("path: 'a'") ? ['/a'] : [])).toBe(WORKS);
  expect(await angularFindings(files)).toEqual([]);
}

export async function introducedBy(diff: string) {
  const [base, head] = sidesOf(diff);
  const { introduced } = await reviewOf(base, head);
  return { base, head, findings: introduced.filter(({ rule }) => rule.startsWith('angular/')) };
}

export function fixed(files: Files, { fix }: Finding): Files {
  const result = { ...files };
  for (const patch of parsePatch(fix?.patch ?? '')) {
    const path = patch.newFileName?.replace(/^b\//, '') ?? '';
    result[path] = applyPatch(files[path] ?? '', patch) || '';
  }
  return result;
}

export const root = (body: string, options = '', template = '') =>
  `@Component({ selector: 'app-root', template: '${template}', ${options} }) class App { ${body} }`;

export const routed = (routes: string, providers = '') =>
  `${root('', 'imports: [RouterOutlet]', '<router-outlet />')}
  bootstrapApplication(App, { providers: [provideRouter([{ path: '', children: [] }, ${routes}]), ${providers}] });`;
