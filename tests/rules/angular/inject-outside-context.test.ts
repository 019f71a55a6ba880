import { expect, test } from 'vitest';
import { reviewOf } from '../../support/analyse.js';
import { runOnRealAngular, WORKS } from '../../support/real-angular.js';
import { angularFindings, app, bothWays, expectAccepted, expectAgreement, fixed, root, routed } from './fixtures.js';

const AUTH = "@Injectable({ providedIn: 'root' }) class Auth { ready() { return true; } }";
const CLASS_GUARD =
  "@Injectable({ providedIn: 'root' }) class Guard { canActivate() { return inject(Auth).ready(); } }";
const component = (body: string, before = '') => `${AUTH} ${before} ${root(body)} bootstrapApplication(App);`;
const guard = (body: string) =>
  `${AUTH} const allow = async (route) => { ${body} return true; }; ${routed("{ path: 'a', canActivate: [allow], children: [] }")}`;

test.each(
  Object.entries({
    'a guard that awaits first': guard('«await 0; inject(Auth);|await inject(Auth).ready();»'),
    'an await in the same branch': guard('if (route) { «await 0;|» inject(Auth); }'),
    'takeUntilDestroyed in ngOnInit': component(
      '«ngOnInit|constructor»() { of(1).pipe(takeUntilDestroyed()).subscribe(); }',
    ),
    'takeUntilDestroyed with a DestroyRef': component(
      'ref = inject(DestroyRef); ngOnInit() { takeUntilDestroyed(«|this.ref»); }',
    ),
    'a field initialiser': component(
      '«ngOnInit() { takeUntilDestroyed(); }|ticks = of(1).pipe(takeUntilDestroyed());»',
    ),
    effect: component(
      'injector = inject(Injector); ngAfterViewInit() { effect(() => {}«|, { injector: this.injector }»); }',
    ),
    toSignal: component('ngOnInit() { toSignal(of(1), { initialValue: 0«|, manualCleanup: true» }); }'),
    'a method that a hook calls': component(
      '«ngOnInit|constructor»() { this.load(); } private load() { inject(Auth); }',
    ),
    'a service method that a hook calls': component(
      'feed = inject(Feed); «ngOnInit|constructor»() { this.feed.load(); }',
      "@Injectable({ providedIn: 'root' }) class Feed { load() { inject(Auth); } }",
    ),
    'a helper that a hook calls': component(
      '«ngOnInit|constructor»() { useUser(); }',
      'function useAuth() { return inject(Auth); } const useUser = () => useAuth();',
    ),
    'the method of a class guard': `${AUTH} ${CLASS_GUARD}
      ${routed("{ path: 'a', canActivate: [«Guard|() => inject(Guard).canActivate()»], children: [] }")}`,
    'a timer': component('constructor() { «setTimeout(() => inject(Auth));|inject(Auth);» }'),
    'a promise callback': `${AUTH} ${root('')}
      bootstrapApplication(App, { providers: [provideAppInitializer(() => «Promise.resolve().then(() => inject(Auth))|void inject(Auth)»)] });`,
    'the body of an effect': component('constructor() { effect(() => { «inject(Auth);|» }); }'),
    'an array callback in a hook': component('«ngOnInit|constructor»() { [1].forEach(() => inject(Auth)); }'),
    'the top level': component('', '«inject(Auth);|const later = () => inject(Auth);»'),
    'an alias of inject': component(
      '«ngOnInit|constructor»() { get(Auth); }',
      "import { inject as get } from '@angular/core';",
    ),
    'a namespace import': component(
      '«ngOnInit|constructor»() { ng.inject(Auth); }',
      "import * as ng from '@angular/core';",
    ),
  }),
)('agrees with Angular on %s', (_name, text) => expectAgreement('angular/inject-outside-context', 'NG0203', text));

test.each(
  Object.entries({
    runInInjectionContext: component(`injector = inject(Injector); load() { inject(Auth); }
      ngOnInit() { runInInjectionContext(this.injector, () => { inject(Auth); this.load(); }); }`),
    'a method that a constructor calls too': component(`auth; constructor() { this.load(); } ngOnInit() { this.load(); }
      load() { this.auth ??= inject(Auth); }`),
    'a method that a base class calls': `${AUTH} class Base { constructor() { this.setUp(); } }
      @Component({ selector: 'app-root', templateUrl: undefined, template: '' }) class App extends Base { setUp() { inject(Auth); } }
      bootstrapApplication(App);`,
    'a class guard that a function calls': `${AUTH} ${CLASS_GUARD}
      ${routed("{ path: 'a', canActivate: [() => inject(Guard).canActivate()], children: [] }")}`,
    'a helper that takes a DestroyRef': component(
      'ref = inject(DestroyRef); ngOnInit() { watch(this.ref); listen(this.ref); }',
      'const watch = (ref) => ref ?? inject(DestroyRef); function listen(ref = inject(DestroyRef)) {}',
    ),
    'an await on another path': guard('if (!route) { await 0; return false; } inject(Auth);'),
    'a subscription in a constructor': component('constructor() { of(1).subscribe(() => inject(Auth)); }'),
    'a call that is caught': component('ngOnInit() { try { inject(Auth); } catch {} }'),
    'a local function of the same name': component('ngOnInit() { const inject = () => 1; inject(); }'),
  }),
)('accepts %s', (_name, text) => expectAccepted(text));

test('an await on some paths is a warning', async () => {
  expect(await angularFindings(app(guard('if (route.slow) await 0; inject(Auth);')))).toMatchObject([
    { severity: 'warning' },
  ]);
});

test('judges a library, but not a file that no app loads', async () => {
  const library = app(`//- src/unused.ts\n${AUTH} ${root('ngOnInit() { inject(Auth); }')}`);
  expect(await angularFindings(library)).toHaveLength(1);
  expect(await angularFindings({ ...library, ...app(component('')) })).toEqual([]);
});

test("leaves another package's inject alone", async () => {
  const main = "import { Component } from '@angular/core'; import { inject } from 'vue'; inject('theme');";
  expect(await angularFindings({ 'src/main.ts': main })).toEqual([]);
});

test('blames the await that a change added', async () => {
  const { bad, good } = bothWays(guard('\n«await 0;|»\ninject(Auth);\n'));
  expect((await reviewOf(good, bad)).introduced).toMatchObject([{ line: 4, anchor: { line: 3, side: 'RIGHT' } }]);
});

test.each(
  Object.entries({
    'Pass this.destroyRef to takeUntilDestroyed': component('ngOnInit() { takeUntilDestroyed(); }'),
    'Pass this.ref to takeUntilDestroyed': component('ref = inject(DestroyRef); ngOnInit() { takeUntilDestroyed(); }'),
    'Pass this.injector to effect': component('ngOnInit() { effect(() => {}); }'),
    'Pass this.injector to toSignal': component('ngOnInit() { toSignal(of(1), { initialValue: 0 }); }'),
    'Inject Auth in a field': component('ngOnInit() { inject(Auth).ready(); }'),
    'Call inject(Auth) before the first await': guard('await 0; const auth = inject(Auth); auth.ready();'),
  }),
)('offers: %s', async (title, text) => {
  const [finding] = await angularFindings(app(text));
  expect(finding.fix?.title).toBe(title);
  expect(await runOnRealAngular(fixed(app(text), finding), ['/a'])).toBe(WORKS);
});
