import { createTwoFilesPatch } from 'diff';
import type { Finding, Severity } from '../../../src/findings/finding.js';
import type { Analysis } from '../../../src/github/ports.js';
import { finding, reviewResult } from '../../report/markdown/samples.js';
import type { BareRepository } from '../../support/local-github/bare-repository.js';

const MARKER = /^(error|warning|info) (\w+)(?: from (\w+))?/;

function patch(file: string, before: string, after: string): string {
  return createTwoFilesPatch(`a/${file}`, `b/${file}`, before, after);
}

/**
 * Lets a test of publishing say exactly what is found. In a changed file, a line `error Name` is a finding, which
 * `ok Name` fixes; `error Name from Cause` shares a cause. The end-to-end tests use the real analysis.
 */
export function analyseMarkers(git: BareRepository, base: string, head: string): Analysis {
  const mergeBase = git.mergeBase(base, head) ?? '';
  const introduced: Finding[] = [];
  let combined = '';
  for (const file of git.run(['diff', '--name-only', '-z', mergeBase, head]).split('\0').filter(Boolean)) {
    const text = git.read(head, file)?.toString() ?? '';
    text.split('\n').forEach((content, index) => {
      const [, severity, name, cause] = MARKER.exec(content) ?? [];
      if (!name) return;
      const line = index + 1;
      const fix = {
        title: `Mend ${name}`,
        patch: patch(file, text, text.replace(`${severity} ${name}`, `ok ${name}`)),
      };
      const place = { file, line, anchor: { file, line, side: 'RIGHT' as const } };
      introduced.push(
        finding({
          ...place,
          severity: severity as Severity,
          message: `${name} is broken.`,
          fingerprint: `${file} ${name}`,
          cause,
          fix,
        }),
      );
    });
    const mended = text.replace(/^(error|warning) /gm, 'ok ');
    if (mended !== text) combined += patch(file, text, mended);
  }
  const combinedFix = combined ? { title: 'Mend everything', patch: combined } : undefined;
  return { mergeBase, result: reviewResult({ introduced, combinedFix }) };
}
