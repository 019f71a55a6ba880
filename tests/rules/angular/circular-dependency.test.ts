import { expect, test } from 'vitest';
import { reviewOf } from '../../support/analyse.js';
import { angularFindings, bothWays, expectAccepted, expectAgreement, root } from './fixtures.js';

const service = (name: string, body: string) => `@Injectable({ providedIn: 'root' }) class ${name} { ${body} }`;
const start = (providers = '') => `${root('a = inject(A);')} bootstrapApplication(App, { providers: [${providers}] });`;

const ALIAS = `const PORT = new InjectionToken('port'); ${service('B', 'port = inject(PORT);')} ${service('A', 'constructor(b: B) {}')}
  ${service('C', '')}
  ${start('{ provide: PORT, useExisting: «A|C» }')}`;

test.each(
  Object.entries({
    'two services': `${service('A', 'b = inject(B);')} ${service('B', '«a = inject(A);|injector = inject(Injector);»')} ${start()}`,
    'an alias': ALIAS,
    forwardRef: `${service('A', 'constructor(@Inject(forwardRef(() => B)) b) {}')} ${service('B', 'constructor(«a: A|») {}')} ${start()}`,
    'an optional link': `${service('A', 'b = inject(B);')} ${service('B', 'a = inject(A, { optional: true«|, skipSelf: true» });')} ${start()}`,
    'a factory that wraps its own token': `class A {} ${start('{ provide: A, useFactory: () => «inject(A)|new A()» }')}`,
    'a component and its own service': `@Injectable() class A { «app = inject(App);|» }
      ${root('a = inject(A);', 'providers: [A]')} bootstrapApplication(App);`,
  }),
)('agrees with Angular on %s', (_name, text) => expectAgreement('angular/circular-dependency', 'NG0200', text));

test.each(
  Object.entries({
    'a loop that nothing injects': `${service('B', 'c = inject(C);')} ${service('C', 'b = inject(B);')} ${service('A', '')} ${start()}`,
    'a loop that a provider overrides': `${service('A', 'b = inject(B);')} ${service('B', 'a = inject(A);')} ${start('{ provide: B, useValue: 1 }')}`,
    'a diamond': `${service('C', '')} ${service('B', 'c = inject(C);')} ${service('A', 'b = inject(B); c = inject(C);')} ${start()}`,
    'a service that asks for its parent': `${service('A', 'parent = inject(A, { skipSelf: true, optional: true });')}
      ${root('a = inject(A);', 'providers: [A]')} bootstrapApplication(App);`,
  }),
)('accepts %s', (_name, text) => expectAccepted(text));

test('prints the loop, and blames the line that closed it', async () => {
  const { bad, good } = bothWays(ALIAS);
  expect((await reviewOf(good, bad)).introduced).toMatchObject([
    { message: 'A needs B, which needs the alias PORT, which needs A. Angular throws NG0200.', anchor: { line: 4 } },
  ]);
});

test('is the same finding wherever the loop is entered', async () => {
  const { bad, good } = bothWays(`${service('A', 'b = inject(B);')} ${service('B', 'a = inject(A);')}
    ${root('first = inject(«A|B»);')} bootstrapApplication(App);`);
  expect(await reviewOf(good, bad)).toMatchObject({ introduced: [], fixed: [] });
  expect(await angularFindings(bad)).toHaveLength(1);
});
