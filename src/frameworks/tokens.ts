import { stableKey } from '../evaluate/operators.js';
import { derived, idOf, type Single } from '../evaluate/value.js';

/** A value as the injector compares it. */
export interface Token {
  /** Equal for tokens that are certainly the same. */
  key: string;
  name: string;
  /** `built-in` is `Object`, `String` and the like; `empty` is `undefined`, `null` or `false`. */
  kind: 'class' | 'symbol' | 'text' | 'external' | 'built-in' | 'empty' | 'unknown';
  value: Single;
}

const BUILT_IN_TYPES = new Set(['Object', 'Function', 'Array', 'String', 'Number', 'Boolean', 'Symbol', 'BigInt']);

const serials = new WeakMap<object, number>();
let nextSerial = 0;

function identityOf(value: object): string {
  if (!serials.has(value)) serials.set(value, nextSerial++);
  return `object:${serials.get(value)}`;
}

export function tokenOf(value: Single): Token {
  switch (value.kind) {
    case 'class':
      return { kind: 'class', key: `class:${value.key}`, name: value.name, value };
    case 'symbol':
      return { kind: 'symbol', key: `symbol:${value.key}`, name: `Symbol(${value.description})`, value };
    case 'primitive':
      if (value.value === undefined || value.value === null || value.value === false) {
        return { kind: 'empty', key: 'empty', name: value.early?.name ?? String(value.value), value };
      }
      return { kind: 'text', key: `text:${JSON.stringify(value.value)}`, name: String(value.value), value };
    case 'external': {
      const builtIn = value.package === 'global' && BUILT_IN_TYPES.has(value.name);
      const name = value.name && value.name !== 'default' ? value.name : value.package;
      return { kind: builtIn ? 'built-in' : 'external', key: `external:${idOf(value)}`, name, value };
    }
    case 'external-call': {
      // A package's token helper, such as `getQueueToken('mail')`, gives the same token for the same arguments.
      const args = value.args.map((arg) => (arg.kind === 'class' ? arg.key : stableKey(arg)));
      const isHelper = /token/i.test(value.callee.name) && !value.constructs && !args.includes(undefined);
      const key = isHelper ? `call:${idOf(value.callee)}(${args.join()})` : identityOf(value);
      return { kind: 'unknown', key, name: `${value.callee.name}()`, value };
    }
    case 'unknown':
      return { kind: 'unknown', key: value.key ?? identityOf(value), name: value.name ?? 'a computed token', value };
    default:
      return { kind: 'unknown', key: identityOf(value), name: 'a computed token', value };
  }
}

/** A token's name for a sentence: strings are quoted. */
export function labelOf(token: Token): string {
  return token.kind === 'text' && token.value.kind === 'primitive' ? JSON.stringify(token.value.value) : token.name;
}

/** Why nothing more is known of a value, as a phrase that follows "because". */
export function reasonOf(value: Single): string {
  return derived([value]).reason;
}

export function isClassName(name: string): boolean {
  return /^[A-Z][A-Z\d]*[a-z]\w*$/.test(name.slice(name.lastIndexOf('.') + 1));
}

/** Whether two tokens with different keys could still be one value, since packages' exports are not seen. */
export function mayBeSame(a: Token, b: Token): boolean {
  if (a.value.kind !== 'external') return b.value.kind === 'external' && mayBeSame(b, a);
  if (a.kind === 'built-in') return false;
  if (b.kind === 'text') return !isClassName(a.name);
  if (b.value.kind !== 'external' || b.kind === 'built-in') return false;
  const lastName = ({ name }: Token): string => name.slice(name.lastIndexOf('.') + 1);
  const isDefault = [a.value.name, b.value.name].some((name) => name === '' || name === 'default');
  return lastName(a) === lastName(b) || (isDefault && a.value.package === b.value.package);
}
