import { Project, ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { extractFacts } from '../../src/facts/extract/extract-facts.js';

/** Each follows `import { X, x } from './dep'`. The compiler's output decides what is right. */
const SNIPPETS = `
X;
let a: X;
let a: typeof X;
let a: InstanceType<typeof X.y>;
const a = typeof X;
const a = { X };
const a = { X: 1 }; a.X;
const a = { [X.y]: 1 };
let a: any; ({ a = X } = {});
const { X: a } = {} as any;
const { [X.y]: a } = {} as any;
const { a = X } = {} as any;
const a = {} as X;
const a = {} satisfies X;
const a = X<string>;
const a = \`\${X}\`;
X\`a\`;
X: for (;;) break X;
class A extends X {}
class A implements X {}
interface A extends X {}
declare class A extends X {}
declare const a = X.y;
declare namespace N { class A extends X {} }
declare global { class A extends X {} }
@X class A {}
@X<string>() class A {}
class A { @X a = 1; }
class A { @X declare a: string; }
class A { @X m(X: any) {} }
class A { constructor(@X X: any) {} }
class A { m(@X a: any) { const X = 1; } }
class A { [X.y](X: any) {} }
class A { X = 1; m() { return this.X; } }
class A { a = X; }
class A { static { var X; X; } }
class A { static { var X; } a = X; }
class A<X> { a = X; }
abstract class A { abstract [X.y](): void; }
abstract class A { abstract [X.y]: string; }
class A { declare [X.y]: string; }
interface A { [X.y]: string; }
interface A { [X.y](): string; }
type A = { [X.y]: string };
function f(a: { [X.y]: string }) {}
declare interface A { [X.y]: string; }
declare const a: { [X.y]: string };
const a = class X { m() { return X; } };
const a = function X() { return X; };
const a = function X() {}; X;
const a = { X() { return X; } };
const a = (X: any) => X;
const a = ({ b: [X] }: any) => X;
function f(a = X) { var X; }
function f(X: any, a = X) {}
function f() { X; var X; }
function f() { X; { var X; } }
function f() { X; { let X; } }
function f() { X(); function X() {} }
function f() { X; { function X() {} } }
function f() { X; class X {} }
function f() { X; enum X {} }
function f() { X; interface X {} }
function f() { X; type X = 1; }
function f() { X; function g() { var X; } }
function f() { for (var X of []) {} X; }
function f(a: any): a is X { return true; }
function f({ X }: any): void; function f() {}
for (const X of []) X;
for (const X of []) {} X;
for (let X = 0; X; X++) {}
for (X.y of []) {}
try {} catch (X) { X; }
try {} catch (X) {} finally { X; }
switch (1) { case X: break; default: let X; }
switch (X) { default: let X; }
enum E { A = X.y }
enum E { X = 1, A = X }
enum E { X = 1 } enum E { A = X }
namespace N { const X = 1; X; }
namespace N { X; } namespace N { export const X = 1; }
namespace N { X; export type X = 1; }
namespace N { export const X = 1; } namespace N { X; }
namespace N { const X = 1; } namespace N { X; }
namespace N { X; namespace X { export type T = 1; } }
namespace N { X; namespace X { export const a = 1; } }
import A = X.y;
import A = X.y; A;
import A = X.y; let a: typeof A;
import A = X.y; function f(A: any) { A; }
function f() { B; } import A = X; import B = A.y;
export import A = X.y;
import A = X.y; export { A };
namespace N { import A = X.y; A; }
namespace N { import A = X.y; }
export default X.y;
export default X as any;
import('./other', X as any);
const a = <X />;
const a = <X.y></X.y>;
const a = <x />;
const a = <x.y />;
const a = <b X="1">X</b>;
const a = <b c={X} />;
const a = <b {...X} />;
const a = <>{X}</>;
const a = (X: any) => <X />;
`
  .trim()
  .split('\n');

const withImport = (snippet: string) => `import { X, x } from './dep';\n${snippet}\n`;

const project = new Project({
  useInMemoryFileSystem: true,
  skipLoadingLibFiles: true,
  compilerOptions: {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    jsx: ts.JsxEmit.Preserve,
    experimentalDecorators: true,
  },
});
project.createSourceFile(
  'dep.ts',
  'export class X {} export namespace X { export declare const y: unique symbol; } export const x: any = 1;',
);
const files = SNIPPETS.map((snippet, index) => project.createSourceFile(`case${index}.tsx`, withImport(snippet)));

test('an import is used as a value exactly when the compiler keeps it', () => {
  const kept = files.map((file) => file.getEmitOutput().getOutputFiles()[0]?.getText().includes('require("./dep")'));
  const used = SNIPPETS.map((snippet) => {
    const { facts } = extractFacts('a.tsx', withImport(snippet));
    expect(facts.problem, snippet).toBeUndefined();
    return facts.requests[0]?.bindings.some((binding) => binding.usedAsValue);
  });
  expect(new Set(kept)).toEqual(new Set([true, false]));
  expect(SNIPPETS.flatMap((snippet, i) => (used[i] === kept[i] ? [] : [`${snippet} kept: ${kept[i]}`]))).toEqual([]);
});

test.each(['export { X };', 'export default X;', 'export = X;'])('%s is an export and not a read', (snippet) => {
  const { facts } = extractFacts('a.ts', withImport(snippet));
  expect(facts.requests[0]?.bindings[0]?.usedAsValue).toBeUndefined();
  expect(facts.exports).toMatchObject([{ local: 'X' }]);
  expect(facts.statements).toEqual([]);
});
