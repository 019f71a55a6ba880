import { testSeverities } from '../../support/severities.js';

const imports = "import crypto, { createHash as digest } from 'node:crypto'; import CryptoJS from 'crypto-js';\n";

testSeverities('security/no-weak-crypto', (code) => imports + code, [
  ['a password, under an alias', 'digest("md5").update(password);', 'warning'],
  ['an algorithm in a constant', 'const ALG = "SHA1"; function sign(a) { return crypto.createHash(ALG); }', 'warning'],
  ['a later statement', 'const hash = digest("sha1"); hash.update(user.password);', 'warning'],
  ['crypto-js', 'CryptoJS.MD5(password);', 'warning'],
  ['a weak cipher', 'crypto.createCipheriv("aes-128-ecb", key, null);', 'warning'],
  ['an unclear purpose', 'digest("md5").update(data);', 'info'],
  ['an ETag', 'res.setHeader("ETag", digest("md5").update(body).digest("hex"));'],
  ['a Gravatar', 'const hash = digest("md5").update(email); show(`https://gravatar.com/avatar/${hash}`);'],
  ['a cache key', 'const cacheKey = digest("sha1").update(accessToken);'],
  ['a strong hash and an HMAC', 'digest("sha256").update(password); crypto.createHmac("sha1", secret);'],
  ['another createHash', 'other.createHash("md5").update(password);'],
]);
