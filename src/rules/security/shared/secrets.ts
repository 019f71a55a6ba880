import type { Literal, Node, Template } from '../../../facts/syntax.js';
import type { FileView } from '../../file-view.js';
import { lastName, nameGivenBy, words } from '../../shared/surroundings.js';
import { credentialsIn, isPlaceholder } from './secret-shapes.js';

export interface Secret {
  /** The whole string that holds it. */
  span: Literal | Template;
  value: string;
  what: string;
  certain: boolean;
  /** The variable or property that it is given to. Empty when there is none. */
  name: string;
}

const SECRET_NAME =
  /\b(secret|password|passwd|passphrase|pass|pwd|token|credentials?|authorization|apikey|(api|secret|private|access|signing|encryption|master|auth|license|jwt|or) key)( (value|\d+))?$/;
const PUBLIC_NAME =
  /\b(public|publishable|site|anon|example|sample|mock|fake|dummy|test|demo|hashed|page|cancel|search api)\b/;
const PASSWORD_NAME = /\b(secret|password|passwd|passphrase|pass|pwd)$/;
const MADE_UP_NAME = /\b(example|placeholder|sample|mock|mocked|fake|dummy|stub|fixture|test ?(case|data|vector))s?\b/;
const MADE_UP_PATH =
  /(^|[/._-])(mock|fake|stub|fixture|e2e|cypress|playwright|benchmark|seed|seeding|smoke-test|test-(util|helper|data))s?[/._-]/i;
/** Paths, URLs, addresses, password hashes and the keys that services mean to be published. */
const NOT_SECRET =
  /\s|^[./#]|:\/\/|^[\w.+-]+@[\w-]+\.[a-z.]+$|^\$(2[aby]|argon2)|^(pk[_-]|phc_|AIza|0x[\da-fA-F]{40}$)/;

/** Words, numbers and separators, as in a header, a permission, a translation key or a variable's name. */
function isWording(value: string): boolean {
  const parts = words(value).split(' ');
  const isPlain = (part: string): boolean => /^([a-z]+\d{0,3}|\d{1,4}|i18n|[a-z]\d[a-z]+|2fa)$/.test(part);
  if (!/^[\w.:/*-]+$/.test(value) || !parts.every(isPlain)) return false;
  // Random letters of both cases fall into parts too, but few of those can be spoken.
  const spoken = parts.filter((part) => /^[a-z]{3}/.test(part) && /[aeiouy]/.test(part)).join('');
  return !/[a-z\d][A-Z]/.test(value) || spoken.length >= 0.7 * parts.join('').length;
}

/** Whether a value looks generated, or chosen as a password. Its name alone proves nothing. */
function looksSecret(name: string, written: string): boolean {
  const value = written.replace(/^(Bearer|Basic|Token) /, '');
  if (NOT_SECRET.test(value) || isPlaceholder(value) || !/^[!-~]+$/.test(value) || !/[a-z]/i.test(value)) return false;
  if (!PASSWORD_NAME.test(name)) return value.length >= 16 && /\d/.test(value) && !isWording(value);
  return value.length >= 8 && (isWording(value) ? /\d{3}$/.test(value) : /[\d!@#$%^&+=]/.test(value));
}

/** Looks past fallbacks, as in `secret: process.env.SECRET ?? '…'` and `config.get('SECRET', '…')`. */
function holderOf(view: FileView, start: Node): string {
  let child = start;
  for (const node of view.ancestorsOf(start)) {
    if (node.kind === 'binary' && /^[!=]==?$/.test(node.operator))
      return lastName(node.left === child ? node.right : node.left);
    if (node.kind === 'call') {
      const [key, fallback] = node.args;
      if (fallback !== child) return '';
      const method = lastName(node.callee);
      if (/^(sign|verify|createHmac)$/.test(method)) return 'signing key';
      return /^(get|set|setHeader)$/.test(method) && key?.kind === 'literal' ? String(key.value) : '';
    }
    const passesOn = node.kind === 'conditional' || (node.kind === 'binary' && /^(\|\||\?\?)$/.test(node.operator));
    if (!passesOn) return nameGivenBy(node);
    child = node;
  }
  return '';
}

/** Documentation, forms and tests show made-up values, and the name of what holds them says so. */
export function isMadeUp(view: FileView, node: Node): boolean {
  if (MADE_UP_PATH.test(view.file.path)) return true;
  return [...view.ancestorsOf(node)].some((outer) => MADE_UP_NAME.test(words(nameGivenBy(outer))));
}

/** A search box's key is sent to every visitor, and comes with the name of its index. */
function isSearchKey(view: FileView, node: Node): boolean {
  const [, options] = view.ancestorsOf(node);
  return options?.kind === 'object' && options.properties.some((property) => nameGivenBy(property) === 'indexName');
}

function byName(view: FileView, node: Literal, value: string): Secret[] {
  if (value.length < 8 || value.length > 512) return [];
  const name = holderOf(view, node);
  if (!/secret|pass|pwd|token|credential|authorization|key/i.test(name)) return [];
  const spoken = words(name);
  if (!SECRET_NAME.test(spoken) || PUBLIC_NAME.test(spoken) || !looksSecret(spoken, value)) return [];
  if (spoken === 'api key' && isSearchKey(view, node)) return [];
  return [{ span: node, value, what: 'what looks like a secret', certain: false, name }];
}

/** The secrets that a file's strings hold, at most one for each string. */
export function secretsIn(view: FileView): Secret[] {
  return [...view.nodes('literal'), ...view.nodes('template')].flatMap((node): Secret[] => {
    const text = node.kind === 'template' ? node.texts.join('<>') : node.value;
    if (typeof text !== 'string') return [];
    const [credential] = credentialsIn(text);
    if (credential) return [{ ...credential, span: node, name: holderOf(view, node) }];
    return node.kind === 'literal' ? byName(view, node, text) : [];
  });
}
