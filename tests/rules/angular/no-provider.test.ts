import { describe, expect, test } from 'vitest';
import { reviewOf, scanOf } from '../../support/analyse.js';
import { runOnRealAngular, WORKS } from '../../support/real-angular.js';
import {
  angularFindings,
  app,
  bothWays,
  expectAccepted,
  expectAgreement,
  fixed,
  introducedBy,
  root,
  routed,
} from './fixtures.js';

const STORE = '@Injectable() class Store {}';
const NEEDS = 'store = inject(Store);';
const PAGE = `@Component({ template: '' }) class Page { ${NEEDS} }`;
const CHILD = `@Component({ selector: 'x-child', template: '' }) class Child { ${NEEDS} }`;
const boot = (providers = '') => `bootstrapApplication(App, { providers: [${providers}] });`;

describe('agrees with Angular', () => {
  test.each(
    Object.entries({
      'a field': `${STORE} ${root(NEEDS)} ${boot('«|Store»')}`,
      'a constructor parameter': `${STORE} ${root('constructor(store: Store) {}')} ${boot('«|[[Store]]»')}`,
      'a default of a factory parameter': `${STORE} const T = new InjectionToken('t', { factory: (store = inject(Store)) => store });
        ${root('t = inject(T);')} ${boot('«|Store»')}`,
      'a helper function': `${STORE} const useStore = () => inject(Store); ${root('constructor() { useStore(); }')} ${boot('«|Store»')}`,
      'an inherited constructor': `${STORE} @Directive() class Base { constructor(store: Store) {} }
        @Component({ selector: 'app-root', template: '' }) class App extends Base {} ${boot('«|Store»')}`,
      'an inherited field': `${STORE} class Base { ${NEEDS} }
        @Component({ selector: 'app-root', template: '' }) class App extends Base {} ${boot('«|Store»')}`,
      providedIn: `@Injectable(«|{ providedIn: 'root' }») class Store {} ${root(NEEDS)} ${boot()}`,
      'providedIn any': `${STORE} @Injectable({ providedIn: '«root|any»' }) class Cart { ${NEEDS} }
        ${routed("{ path: 'a', providers: [Store], canActivate: [() => !!inject(Cart)], children: [] }")}`,
      'a token without a factory': `const URL = new InjectionToken('url'«|, { factory: () => '/' }»);
        ${root('constructor(@Inject(URL) url: string) {}')} ${boot()}`,
      'two tokens of one description': `const A = new InjectionToken('x'), B = new InjectionToken('x');
        ${root('a = inject(A);')} ${boot('{ provide: «B|A», useValue: 1 }')}`,
      'a string token': `${root("constructor(@Inject('url') url: string) {}")} ${boot("{ provide: '«uri|url»', useValue: 1 }")}`,
      'useClass, which provides only its token': `${STORE} abstract class Port {} ${root('port = inject(«Store|Port»);')}
        ${boot('{ provide: Port, useClass: Store }')}`,
      'the deps of a factory': `${STORE} class Cart {} ${root('cart = inject(Cart);')}
        ${boot('{ provide: Cart, useFactory: (store) => 1, deps: [«Store|[new Optional(), Store]»] }')}`,
      'the last of two providers': `${STORE} @Injectable() class Cart { ${NEEDS} } ${root('cart = inject(Cart);')}
        ${boot('«{ provide: Cart, useValue: 1 }, Cart|Cart, { provide: Cart, useValue: 1 }»')}`,
      'a root service that needs what a lazy module provides': `
        //- src/store.ts
        @Injectable() export class Store {}
        @Injectable({ providedIn: 'root' }) export class Cart { constructor(store: Store) {} }
        //- src/lazy.ts
        import { Cart, Store } from './store';
        @Component({ template: '', standalone: false }) class Page { cart = inject(Cart); }
        @NgModule({ declarations: [Page], imports: [RouterModule.forChild([{ path: '', component: Page }])], providers: [Store«|, Cart»] })
        export class Lazy {}
        //- src/main.ts
        ${routed("{ path: 'a', loadChildren: () => import('./lazy').then((m) => m.Lazy) }")}`,
      'a pipe that is imported and not provided': `${root('pipe = inject(DatePipe);', 'imports: [DatePipe], providers: [«|DatePipe»]')} ${boot()}`,
      'merged configs and provider functions': `${STORE} const provideStore = () => makeEnvironmentProviders([«|Store»]);
        ${root(NEEDS)} bootstrapApplication(App, mergeApplicationConfig({ providers: [provideStore()] }, { providers: [] }));`,
      'a module with providers': `${STORE} @NgModule() class Data { static forRoot() { return { ngModule: Data, providers: [Store] }; } }
        ${root(NEEDS)} ${boot('importProvidersFrom(Data«|.forRoot()»)')}`,
      'a module that a standalone component imports': `${STORE} @NgModule({ providers: [Store] }) class Data {}
        ${root(NEEDS, 'imports: [«|Data»]')} ${boot()}`,
      'a root service, which cannot see those imports': `${STORE} @NgModule({ providers: [Store] }) class Data {}
        @Injectable({ providedIn: 'root' }) class Cart { ${NEEDS} } ${root('cart = inject(Cart);', 'imports: [Data]')} ${boot('«|Store»')}`,
      'an NgModule app': `${STORE} @NgModule({ providers: [Store] }) class Data {} @NgModule({ exports: [«|Data»] }) class Shared {}
        @Component({ selector: 'x-child', template: '', standalone: false }) class Child { ${NEEDS} }
        ${root('', 'standalone: false', '<x-child />')}
        @NgModule({ declarations: [App, Child], imports: [BrowserModule, Shared], bootstrap: [App] }) class Main {}
        platformBrowser().bootstrapModule(Main);`,
      'the providers of the platform': `${STORE} ${root(NEEDS, 'standalone: false')}
        @NgModule({ declarations: [App], imports: [BrowserModule], bootstrap: [App] }) class Main {}
        platformBrowser([«|{ provide: Store, useValue: 1 }»]).bootstrapModule(Main);`,
      'an app that starts in an async function': `${STORE} ${root(NEEDS)}
        (async () => { await 0; const providers = [«|Store»]; bootstrapApplication(App, { providers }); })();`,
      'the providers of a parent route': `${STORE} ${PAGE}
        ${routed("{ path: 'a', providers: [«|Store»], children: [{ path: 'b', component: Page }] }, { path: 'c', providers: [Store], component: Page }")}`,
      'default exports of lazy routes and components': `
        //- src/store.ts
        @Injectable() export class Store {}
        //- src/page.ts
        import { Store } from './store';
        @Component({ template: '' }) export default class Page { ${NEEDS} }
        //- src/routes.ts
        import { Store } from './store';
        export default [{ path: '', providers: [«|Store»], loadComponent: () => import('./page') }];
        //- src/main.ts
        ${routed("{ path: 'a', loadChildren: () => import('./routes') }")}`,
      'a sibling page that provides it': `${STORE} @Component({ template: '', providers: [Store] }) class Other {}
        @Component({ template: '', providers: [«|Store»] }) class Page { ${NEEDS} }
        ${routed("{ path: 'a', component: Page }, { path: 'c', component: Other }")}`,
      'a component around the outlet': `${STORE} ${PAGE}
        @Component({ selector: 'x-frame', template: '<router-outlet />', imports: [RouterOutlet], providers: [«|Store»] }) class Frame {}
        @Component({ template: '<x-frame />', imports: [Frame] }) class Shell {}
        ${routed("{ path: 'a', component: Shell, children: [{ path: '', component: Page }] }")}`,
      'a functional guard': `${STORE} const allow = (store) => () => !!inject(store);
        ${routed("{ path: 'a', canActivate: [allow(Store)], children: [] }", '«|Store»')}`,
      'a resolver': `${STORE} ${routed("{ path: 'a', resolve: { store: () => inject(Store) }, children: [] }", '«|Store»')}`,
      'the dependency of a class guard': `${STORE} @Injectable({ providedIn: 'root' }) class Guard { ${NEEDS} canActivate() { return true; } }
        ${routed("{ path: 'a', canActivate: [Guard], children: [] }", '«|Store»')}`,
      'a functional interceptor': `${STORE} const stub = () => of(inject(Store));
        ${root("constructor() { inject(HttpClient).get('/').subscribe({ error: console.error }); }")}
        ${boot('provideHttpClient(withInterceptors([stub])), «|Store»')}`,
      'an app initializer': `${STORE} ${root('')} ${boot('provideAppInitializer(() => { inject(Store); }), «|Store»')}`,
      "what a component's optional dependency needs": `${STORE} @Injectable() class Cart { ${NEEDS} }
        ${root('cart = inject(Cart, { optional: true });')} ${boot('Cart, «|Store»')}`,
      'the providers of an ancestor': `${STORE} ${CHILD} ${root('', 'imports: [Child], providers: [«|Store»]', '<x-child />')} ${boot()}`,
      'a directive around it': `${STORE} ${CHILD} @Directive({ selector: '[scope]', providers: [Store] }) class Scope {}
        ${root('', 'imports: [Child, Scope]', '<p «|scope»><x-child /></p>')} ${boot()}`,
      'a host directive': `${STORE} @Directive({ providers: [Store] }) class Scope {} ${root(NEEDS, 'hostDirectives: [«|Scope»]')} ${boot()}`,
      'a pipe of a template': `${STORE} @Pipe({ name: 'price' }) class Price { ${NEEDS} transform() {} }
        ${root('', 'imports: [Price], providers: [«|Store»]', '{{ 1 | price }}')} ${boot()}`,
      'viewProviders, which providers cannot see': `${STORE} @Injectable() class Cart { ${NEEDS} }
        ${root('cart = inject(Cart);', '«providers: [Cart], viewProviders: [Store]|viewProviders: [Cart, Store]»')} ${boot()}`,
      'a component that code creates': `${STORE} ${PAGE}
        ${root('ref = inject(ViewContainerRef); ngOnInit() { this.ref.createComponent(Page); }')} ${boot('«|Store»')}`,
      optional: `${STORE} ${root('store = inject(Store, { optional: «false|true» });')} ${boot()}`,
      '@Optional': `${STORE} ${root('constructor(«|@Optional()» store: Store) {}')} ${boot()}`,
      self: `${STORE} ${root('constructor(@Self() store: Store) {}', 'providers: [«|Store»]')} ${boot('Store')}`,
      skipSelf: `${STORE} ${root('store = inject(Store, { skipSelf: true });', 'providers: [Store]')} ${boot('«|Store»')}`,
      'skipSelf in the root injector': `${STORE} @Injectable() class Cart { constructor(«@SkipSelf()|@Self()» store: Store) {} }
        ${root('cart = inject(Cart);')} ${boot('Cart, Store')}`,
      host: `${STORE} @Component({ selector: 'x-child', template: '' }) class Child { constructor(@Host() store: Store) {} }
        ${root('', 'imports: [Child], «providers|viewProviders»: [Store]', '<x-child />')} ${boot('Store')}`,
    }),
  )('on %s', (_name, text) => expectAgreement('angular/no-provider', 'NG0201', text));

  test.each(
    Object.entries({
      'a provider that nothing injects': `${STORE} @Injectable() class Cart { ${NEEDS} } ${root('')} ${boot('Cart')}`,
      'an import that the template does not use': `${STORE} ${CHILD} ${root('', 'imports: [Child]', '<!-- <x-child /> -->')} ${boot()}`,
      'an injection that is caught': `${STORE} ${root('constructor() { try { inject(Store); } catch {} }')} ${boot()}`,
      'options that cannot be read': `${STORE} ${root('store = inject(Store, JSON.parse(`{"optional":${!!Date.now()}}`));')} ${boot()}`,
      'a root service that an ancestor shadows': `${STORE} @Injectable({ providedIn: 'root' }) class Cart { ${NEEDS} }
        @Component({ selector: 'x-child', template: '' }) class Child { cart = inject(Cart); }
        ${root('', 'imports: [Child], providers: [Cart, Store]', '<x-child />')} ${boot()}`,
      'an injector made by hand': `${STORE} ${PAGE}
        ${root('ref = inject(ViewContainerRef); ngOnInit() { this.ref.createComponent(Page, { injector: Injector.create({ providers: [Store] }) }); }')} ${boot()}`,
      'HttpClient in version 21': `${root('http = inject(HttpClient);')} ${boot()}`,
      'routes that load themselves': `const tree = [{ path: 'a', children: [] }, { path: 'x', loadChildren: () => tree }]; ${routed('...tree')}`,
    }),
  )('that it may leave %s', (_name, text) => expectAccepted(text));
});

describe('a failure inside an optional dependency', () => {
  const CHECK = 'constructor() { if (!built) throw new Error("dropped"); }';
  const PART = `let built = false; ${STORE} @Injectable() class Part { ${NEEDS} done = (built = true); preload() { return of(); } }`;

  test.each(
    Object.entries({
      'of a service': `${PART} @Injectable() class Cart { part = inject(Part, { optional: true }); }
        ${root(`cart = inject(Cart); ${CHECK}`)} ${boot('Cart, Part, «|Store»')}`,
      'of the initializers': `${PART} ${root(CHECK)}
        ${boot('Part, { provide: APP_INITIALIZER, useFactory: () => () => {}, deps: [Part], multi: true }, «|Store»')}`,
      'of HttpClient': `${PART} const stub = { handle: () => of() };
        ${root(`sent = inject(HttpClient).get('/').subscribe(); ${CHECK}`)}
        Part.prototype.intercept = (request, next) => next.handle(request);
        ${boot('provideHttpClient(withInterceptorsFromDi()), { provide: HttpBackend, useValue: stub }, { provide: HTTP_INTERCEPTORS, useClass: Part, multi: true }, «|Store»')}`,
      'of the router': `${PART} ${root('')}
        ${boot('provideRouter([], withPreloading(Part)), Part, «|Store»')} setTimeout(() => new (class { ${CHECK} })());`,
    }),
  )('%s is a warning, since Angular drops it, and an error in older versions', async (_name, text) => {
    const { bad, good } = bothWays(text);
    expect([await runOnRealAngular(bad), await runOnRealAngular(good)]).toEqual(['Error: dropped', WORKS]);
    expect(await angularFindings(good)).toEqual([]);
    expect(await angularFindings(bad)).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('may go on without') },
    ]);
    expect(await angularFindings(bothWays(text, 17).bad)).toMatchObject([{ severity: 'error' }]);
  });
});

describe('packages', () => {
  const http = (providers: string) =>
    `import { provideAuth } from 'auth'; ${root('http = inject(HttpClient);')} ${boot(providers)}`;

  test('HttpClient must be provided before version 21', async () => {
    const { bad, good } = bothWays(http('«|provideHttpClient()»'), 20);
    expect(await angularFindings(bad)).toMatchObject([
      { severity: 'error', fix: { title: 'Add provideHttpClient() to the providers of the app' } },
    ]);
    expect(await angularFindings(good)).toEqual([]);
    expect(await angularFindings({ ...bad, 'package.json': '{}' })).toEqual([]);
  });

  test('a function of another package might provide it, and that is listed', async () => {
    const { findings, unchecked, stats } = await scanOf(app(http('provideAuth()'), 20));
    expect(findings).toEqual([]);
    expect(unchecked).toMatchObject([
      { reason: 'Could not tell whether App gets HttpClient: provideAuth from auth might provide it.' },
    ]);
    expect(stats.injections).toEqual({ resolved: 0, missing: 0, unknown: 0 });
  });

  test('a package provides a class of the repository only if it is handed it', async () => {
    const { bad, good } = bothWays(`import { provideState, Bus } from 'state'; ${STORE}
      ${root(`${NEEDS} bus = inject(Bus);`)} ${boot('provideState({ stores: [«|Store»] })')}`);
    expect(await angularFindings(bad)).toHaveLength(1);
    expect(await angularFindings(good)).toEqual([]);
  });

  test('a package that only another page imports cannot provide a pipe', async () => {
    const { bad, good } = bothWays(`import { ChartModule } from 'charts';
      @Component({ selector: 'x-day', template: '' }) class Day { pipe = inject(DatePipe); }
      @Component({ template: '<x-day />', imports: [Day, ChartModule] }) class Charts {}
      @Component({ template: '<x-day />', imports: [Day, «|ChartModule»] }) class Page {}
      ${routed("{ path: 'a', component: Page }, { path: 'c', component: Charts }")}`);
    expect(await angularFindings(bad)).toMatchObject([{ severity: 'error' }]);
    expect(await angularFindings(good)).toEqual([]);
  });

  test("Material's dialog sees the providers of its opener only when it is given a place", async () => {
    const { bad, good } = bothWays(`import { MatDialog } from '@angular/material/dialog'; ${STORE} ${PAGE}
      ${root('dialog = inject(MatDialog); show(ref) { this.dialog.open(Page, { «width|viewContainerRef»: ref }); }', 'providers: [Store]')} ${boot()}`);
    expect(await angularFindings(bad)).toMatchObject([{ severity: 'error' }]);
    expect(await angularFindings(good)).toEqual([]);
  });

  test('@Service provides itself unless it is told not to', async () => {
    const { bad, good } = bothWays(
      `import { Service } from '@angular/core';
      @Service(«{ autoProvided: false }|») class Store {} ${root(NEEDS)} ${boot()}`,
      22,
    );
    expect(await angularFindings(bad)).toHaveLength(1);
    expect(await angularFindings(good)).toEqual([]);
  });
});

describe('doubt', () => {
  test('a list from an absent file clouds its own injector only', async () => {
    const { findings, unchecked } = await scanOf(
      app(`import { extra } from './generated'; ${STORE} ${PAGE} @Component({ template: '' }) class Other { ${NEEDS} }
        ${routed("{ path: 'a', providers: [...extra], component: Page }, { path: 'c', component: Other }")}`),
    );
    expect(findings.map(({ message }) => message)).toEqual([expect.stringMatching(/^Other needs Store/)]);
    expect(unchecked.map(({ reason }) => reason)).toContainEqual(
      expect.stringMatching(/^Could not tell whether Page gets Store/),
    );
  });

  test('a component that a template file may use is a warning, unless it works somewhere', async () => {
    const { bad, good } = bothWays(`${STORE}
      @Component({ selector: 'x-child', template: '', standalone: false }) class Child { ${NEEDS} }
      @NgModule({ declarations: [Child], exports: [Child] }) class Shared {}
      @Component({ templateUrl: './page.html', imports: [Shared] }) class Page {}
      ${routed("{ path: 'a', component: Page }, { path: 'c', component: Page, providers: [«|Store»] }")}`);
    expect(await angularFindings(bad)).toMatchObject([{ severity: 'warning' }]);
    expect(await angularFindings(good)).toEqual([]);
  });

  test.each(['[a, a]', 'makeEnvironmentProviders([a, a])'])(
    'lists that double, as %s, end as unchecked',
    async (pair) => {
      const lists = Array.from(
        { length: 40 },
        (_, index) => `const a${index + 1} = ${pair.replace(/\ba\b/g, `a${index}`)};`,
      );
      const { findings, unchecked } = await scanOf(
        app(`${STORE} const a0 = []; ${lists.join('')} ${root(NEEDS)} ${boot('a40')}`),
      );
      expect(findings).toEqual([]);
      expect(unchecked[0].reason).toContain('too long');
    },
  );

  test('code without an app is not judged', async () => {
    expect(await angularFindings(app(`${STORE} ${PAGE}`))).toEqual([]);
  });

  test('each app is judged with its own providers', async () => {
    const findings = await angularFindings(
      app(`//- src/app.ts
        export ${STORE} export ${root(NEEDS)}
        //- src/main.ts
        import { App, Store } from './app'; ${boot('Store')}
        //- src/main.server.ts
        import { App } from './app'; export default (context) => bootstrapApplication(App, { providers: [] }, context);`),
    );
    expect(findings).toMatchObject([
      { severity: 'error', message: expect.stringContaining('in the app of src/main.server.ts') },
    ]);
  });
});

describe('in a review', () => {
  test('a dropped provider is anchored on the deleted line, and restored', async () => {
    const { base, head, findings } = await introducedBy(`
//- src/app.ts
  import { Component, Injectable, inject } from '@angular/core';
  @Injectable() export class Store {}
  @Injectable() export class Clock {}
  @Component({ selector: 'app-root', template: '' })
  export class App { store = inject(Store); }
//- src/main.ts
  import { bootstrapApplication } from '@angular/platform-browser';
- import { App, Clock, Store } from './app';
+ import { App, Clock } from './app';
  bootstrapApplication(App, {
    providers: [
-     Store,
      Clock,
    ],
  });`);
    expect(findings).toMatchObject([
      { file: 'src/app.ts', line: 5, anchor: { file: 'src/main.ts', line: 5, side: 'LEFT' } },
    ]);
    expect(fixed(head, findings[0])).toEqual(base);
  });

  test.each(
    Object.entries({
      'Restore Data': `${STORE} @NgModule({ providers: [Store] }) class Data {} ${root(NEEDS)}
        (() => { ${boot('importProvidersFrom(«|Data»)')} })();`,
      'Restore Store': `${STORE}
        ${root(NEEDS, '«|providers: [Store]»')} ${boot()}`,
      'Provide Store in the root injector': `${boot().replace(/.*/, 'const start = () => $&')}
        @Injectable(«|{ providedIn: 'root' }») class Store {}
        ${root(NEEDS)} start();`,
      'Add DatePipe to the providers of App': `${STORE}
        ${root('«pipe = inject(DatePipe);|»')} ${boot()}`,
    }),
  )('offers: %s', async (title, text) => {
    const { bad, good } = bothWays(text);
    const [finding] = (await reviewOf(good, bad)).introduced;
    expect(finding).toMatchObject({ anchor: { line: 3 }, fix: { title } });
    expect(await runOnRealAngular(fixed(bad, finding))).toBe(WORKS);
  });

  test('an old finding stays old when its lines move', async () => {
    const text = `${STORE} ${root(NEEDS)} ${boot()}`;
    expect(await reviewOf(app(text), app(`\n\n${text}`))).toMatchObject({ introduced: [], fixed: [] });
  });
});
