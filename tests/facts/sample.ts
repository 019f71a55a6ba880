import type { FileFacts } from '../../src/facts/file-facts.js';

/** Stored facts as a plain object, with the parts that are decoded on demand. */
export const inFull = (facts: FileFacts) => ({
  ...facts,
  statements: facts.statements,
  lineLengths: facts.lineLengths,
});

/** Uses every kind of node and type. */
export const SAMPLE = `import Default, { a, type B, c as d } from './a';
import * as ns from './ns';
import type { T } from './t';
import {} from './empty';
import './bare';
import legacy = require('./legacy');
import Alias = ns.Inner;
export * from './star';
export * as all from './all';
export { e as f, type G } from './e';
// wirecheck-ignore-next-line wiring/missing-provider
export const list = [a, , ...d, 1.5, 2e40, -1, 10n, /x/, null, true, 'é\\ud800', \`t\${a}u\`, tag\`\${a}\`];
let { p, q: [r, , s = 1], [a]: t, ...rest } = ns as any, u: readonly (B | 'x' | -1)[];
export interface I<V> extends ns.J<V> { m(): Promise<V>; n: 1 }
type U = typeof a & import('./u').U<() => void, [], {}, \`a\${string}\`, keyof T>;
export const enum E { One = 1, 'Two' }
namespace N.M { export var v = import.meta.url; }
declare function ambient(x?: number): void;
@Default({ a, [d]: 1, get g() { return 1; }, ...rest })
export default abstract class C<V> extends legacy.Base<V> implements I<V> {
  static readonly items = new Map<string, V>();
  #hidden?: this;
  static { this.items.set('a', require('./static')); }
  constructor(@Default(a) private readonly x: B, ...more: T[]) { super(); }
  protected abstract later(): void;
  async *run(this: C<V>, y = () => a) {
    outer: for await (const each of x?.[0]?.()) { if (!each) continue outer; else if (y) break; }
    for (p in rest) yield p;
    for (let i = 0; i < 1; i++) list.push(i ? await import('./lazy') : void 0);
    do { ({ p = 1 } = rest); } while (p);
    switch (p) { case 1: { throw p; } default: return; }
    try { (function inner() { p!; })(); } catch (error) { delete rest.x; } finally { u = []; }
    return <Alias on {...rest} b="c">text <></>{p}<div /></Alias>;
  }
}
`;
