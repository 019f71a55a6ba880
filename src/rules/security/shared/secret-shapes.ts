/** A kind of credential that its text alone gives away. */
interface Shape {
  what: string;
  pattern: RegExp;
  /** False where harmless strings look the same. */
  certain: boolean;
}

const shape = (what: string, pattern: RegExp, certain = true): Shape => ({ what, pattern, certain });

/** The first group, where there is one, is the part that is secret. */
const SHAPES: readonly Shape[] = [
  shape('a private key', /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:\s|\\[rn]){0,40}([A-Za-z\d+/]{40,})/g),
  shape('a GitHub token', /\b(?:gh[pousr]_([A-Za-z\d]{36,})|github_pat_\w{50,})/g),
  shape('a GitLab token', /\bglpat-([\w-]{20,})/g),
  shape('an npm token', /\bnpm_([A-Za-z\d]{36})\b/g),
  shape('a Slack token', /\bxox[abeprs]-(\d{6,}-[A-Za-z\d-]{10,})/g),
  shape('a Slack webhook', /\bhooks\.slack\.com\/services\/T\w{8,12}\/B\w{8,12}\/(\w{20,})/g),
  shape('a live secret key', /\b[sr]k_live_([A-Za-z\d]{16,})/g),
  shape('a SendGrid key', /\bSG\.([\w-]{22}\.[\w-]{43})/g),
  shape('an AWS access key', /\b(?:AKIA|ASIA)([A-Z\d]{16})\b/g),
  shape('a Google client secret', /\bGOCSPX-([\w-]{28})/g),
  shape('an API key', /(?<![\w-])sk-(?:proj|ant|svcacct)-([\w-]{40,})/g),
  shape('an API key', /(?<![\w-])(?:sk[-_]|[sr]k_test_|whsec_)([A-Za-z\d]{20,})/g, false),
  shape('a signed JSON Web Token', /(?<![\w-])eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.([\w-]{20,})/g, false),
  shape(
    'a password in a URL',
    /:\/\/[^\s:/@]{0,64}:([^\s:/@]{6,128})@(?!localhost|127\.|example\.)[\w-]{1,63}\.(?!example|test\b|local\b)\w/g,
    false,
  ),
];

const HINT = /PRIVATE KEY|gh[pousr]_|github_pat|glpat-|npm_|xox|slack|[sr]k[-_]|whsec_|SG\.|A[KS]IA|GOCSPX|eyJ|@/;
const PLACEHOLDER =
  /example|sample|placeholder|change.?(me|this|it)|your|dummy|fake|redacted|replace|x{4}|\*{3}|\.{3}|[<>]|\{\{|\$\{|%s|^\$[A-Z_]+$/i;

/** Whether a value stands in for a secret: it says so, or repeats a few characters. */
export function isPlaceholder(value: string): boolean {
  return PLACEHOLDER.test(value) || new Set(value).size < 5 || /^(pass(word|wd)?|secret)$/i.test(value);
}

export interface Credential {
  what: string;
  certain: boolean;
  value: string;
  index: number;
}

/** The credentials in any text. Publishable keys are none. */
export function credentialsIn(text: string): Credential[] {
  if (text.length < 16 || !HINT.test(text)) return [];
  return SHAPES.flatMap(({ what, pattern, certain }) =>
    [...text.matchAll(pattern)]
      .map((match) => ({ what, certain, value: match[1] ?? match[0], index: match.index }))
      .filter(({ value }) => !isPlaceholder(value)),
  );
}
