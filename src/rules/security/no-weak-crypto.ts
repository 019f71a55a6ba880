import type { Call, Node } from '../../facts/syntax.js';
import type { FileView } from '../file-view.js';
import type { FileRule, Report } from '../rule.js';
import { bindingOf, literalOf, loads, originOf } from '../shared/bindings.js';
import { nameGivenBy, words, wordsIn } from '../shared/surroundings.js';

const WEAK_HASH = /^(rsa-)?(md[45]|sha-?1)$/i;
const WEAK_CIPHER = /^(des|rc[24]|bf|blowfish)\b|^des3$|-ecb$/i;
/** Uses that need no resistance to attack, and protocols that prescribe the hash. */
const HARMLESS =
  /\b(e ?tag|gravatar|avatar|cache|cached|checksum|fingerprint|dedupe?|deduplicat\w+|idempoten\w+|content md5|web ?socket|pwned|hibp|shard|bucket|colou?r|file ?name|lock|thumbprint)\b/;
const SENSITIVE =
  /\b(passwords?|passwd|pwd|passphrase|secret|salt|otp|credentials?|signature|sign|(reset|access|refresh|auth|session|verification) token)\b/;

export const noWeakCrypto: FileRule = {
  id: 'security/no-weak-crypto',
  severity: 'warning',
  description: 'A broken hash or cipher protects a password, a token or a signature.',
  scope: 'file',
  check: (view) =>
    loads(view, /^(crypto|crypto-js(\/.*)?|md5|sha1)$/) ? view.nodes('call').flatMap((call) => check(view, call)) : [],
};

function check(view: FileView, call: Call): Report[] {
  const origin = originOf(view, call.callee);
  const named = origin.startsWith('crypto:') ? String(literalOf(view, call.args[0])) : '';
  const at = view.site(call);
  if (/^crypto:createCipher(iv)?$/.test(origin) && WEAK_CIPHER.test(named)) {
    return [{ at, message: `The cipher ${named} does not keep data secret.`, help: 'Use aes-256-gcm.' }];
  }
  const hash = /^crypto:(createHash|hash)$/.test(origin) ? named : origin.replace(/^crypto-js[:/]|:$/g, '');
  if (!WEAK_HASH.test(hash)) return [];
  const { near, far } = purposeOf(view, call);
  const isPassword = /\bpassword\b/.test(near) && !/\b(pwned|hibp)\b/.test(`${near} ${far}`);
  if (!isPassword && HARMLESS.test(`${near} ${far}`)) return [];
  const help = 'Use scrypt or Argon2 for a password, and SHA-256 for anything else.';
  if (SENSITIVE.test(near)) {
    return [{ at, message: `${hash.toUpperCase()} is broken, and here it protects a secret or a signature.`, help }];
  }
  const message = `${hash.toUpperCase()} is broken. That matters if this digest must resist an attacker.`;
  return [{ at, message, help, severity: 'info' }];
}

/** The words of the statement, of those that use its result and of the function's name; then of the class and file. */
function purposeOf(view: FileView, call: Call): { near: string; far: string } {
  const statementOf = (node: Node): Node =>
    [...view.ancestorsOf(node)].find(({ kind }) => /^(variable|expression|return|field|property|if)$/.test(kind)) ??
    node;
  const statement = statementOf(call);
  const name = statement.kind === 'variable' ? nameGivenBy(statement) : undefined;
  const uses = view.nodes('identifier').filter((use) => use.name === name && bindingOf(view, use)?.node === statement);
  const ancestors = [...view.ancestorsOf(call)];
  const isClass = (node: Node): boolean => node.kind === 'declaration' && node.value.kind === 'class';
  const names = ancestors.filter((node) => !isClass(node)).map(nameGivenBy);
  return {
    near: [statement, ...uses.map(statementOf)]
      .map((node) => wordsIn(view, node))
      .concat(names.map(words))
      .join(' '),
    far: words([...ancestors.filter(isClass).map(nameGivenBy), view.file.path.split('/').at(-1)].join(' ')),
  };
}
