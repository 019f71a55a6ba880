import { applyPatch, parsePatch, type StructuredPatch } from 'diff';
import { lineAt } from '../facts/source-file.js';
import type { Finding, Fix } from '../findings/finding.js';
import type { Program } from '../resolve/program.js';
import { FileView } from '../rules/file-view.js';
import { credentialsIn } from '../rules/security/shared/secret-shapes.js';
import { secretsIn } from '../rules/security/shared/secrets.js';
import { patchableText, patchOf } from './fixes/patch.js';

interface Secrets {
  lines: number[];
  values: string[];
}

interface Reported {
  findings: Finding[];
  combinedFix?: Fix;
}

/**
 * Keeps secrets out of everything that is printed or posted, whether or not their own rule is on. Findings are told
 * which lines of their file not to show, and a patch loses the context that holds one.
 */
export function concealSecrets(program: Program, { findings, combinedFix }: Reported): Reported {
  const secrets = new Map<string, Secrets>();
  const read = (paths: string[]): void => {
    const fresh = [...new Set(paths)].filter((path) => !secrets.has(path));
    for (const [path, content] of fresh.length > 0 ? program.snapshot.readMany(fresh) : []) {
      secrets.set(path, secretsOf(program, path, 'text' in content ? content.text : ''));
    }
  };
  const fixes = new Map<Fix, Fix | undefined>();
  const concealed = (fix: Fix | undefined): Fix | undefined => {
    if (!fix || fixes.has(fix)) return fix && fixes.get(fix);
    const files = parsePatch(fix.patch);
    read(files.map(pathOf));
    const linesOf = (file: StructuredPatch): number[] => secrets.get(pathOf(file))?.lines ?? [];
    const isSafe = !files.some((file) => shows(file, linesOf(file)));
    const patches = isSafe ? [fix.patch] : files.map((file) => narrowed(program, file, linesOf(file)));
    fixes.set(
      fix,
      patches.some((patch) => patch === undefined || credentialsIn(patch).length > 0)
        ? undefined
        : { title: masked(fix.title), patch: patches.join('') },
    );
    return fixes.get(fix);
  };

  read([...findings.map(({ file }) => file), ...parsePatch(combinedFix?.patch ?? '').map(pathOf)].filter(Boolean));
  return {
    findings: findings.map((finding) => {
      const { lines = [], values = [] } = secrets.get(finding.file) ?? {};
      const safe = { ...finding, message: masked(finding.message, values) };
      if (safe.help) safe.help = masked(safe.help, values);
      if (safe.path) safe.path = safe.path.map((step) => ({ ...step, name: masked(step.name, values) }));
      if (safe.fix) safe.fix = concealed(safe.fix);
      return lines.length > 0 ? { ...safe, secretLines: lines } : safe;
    }),
    combinedFix: concealed(combinedFix),
  };
}

export function concealTokens<Module extends { providers: string[]; exports: string[] }>(module: Module): Module {
  const safe = (names: string[]): string[] => names.map((name) => masked(name));
  return { ...module, providers: safe(module.providers), exports: safe(module.exports) };
}

/** A string token is quoted wherever it is injected, which can be far from the file that holds it. */
function masked(text: string, known: readonly string[] = []): string {
  const values = [...known, ...credentialsIn(text).map(({ value }) => value)];
  return values.reduce((rest, value) => rest.replaceAll(value, '[secret]'), text);
}

/** Comments leave no facts, so the text is searched too. */
function secretsOf(program: Program, path: string, text: string): Secrets {
  const file = program.files.get(path);
  const inCode = file ? secretsIn(new FileView(file)) : [];
  const inText = credentialsIn(text).map(({ value, index }) => ({
    value,
    span: { pos: index, end: text.indexOf(value, index) + value.length },
  }));
  const lineOf = (offset: number): number => (file ? lineAt(file, offset) : text.slice(0, offset).split('\n').length);
  const found = [...inCode, ...inText];
  const lines = found.flatMap(({ span }) => {
    const first = lineOf(span.pos);
    return Array.from({ length: lineOf(span.end - 1) - first + 1 }, (_, index) => first + index);
  });
  return { lines: [...new Set(lines)], values: found.map(({ value }) => value) };
}

function pathOf({ oldFileName = '' }: StructuredPatch): string {
  return oldFileName.replace(/^a\//, '');
}

function shows({ hunks }: StructuredPatch, lines: readonly number[]): boolean {
  return hunks.some(({ oldStart, oldLines }) => lines.some((line) => oldStart <= line && line < oldStart + oldLines));
}

/** `git apply` needs a line of context, so a fix on or right beside a secret cannot be offered. */
function narrowed(program: Program, file: StructuredPatch, lines: readonly number[]): string | undefined {
  const { mark = '', text = '' } = patchableText(program.snapshot, pathOf(file)) ?? {};
  const after = applyPatch(mark + text, file, { autoConvertLineEndings: false });
  if (after === false) return undefined;
  return [3, 2, 1]
    .map((context) => patchOf(pathOf(file), mark + text, after, context))
    .find((patch) => !parsePatch(patch).some((candidate) => shows(candidate, lines)));
}
