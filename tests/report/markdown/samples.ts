import type { Finding } from '../../../src/findings/finding.js';
import type { ReviewResult } from '../../../src/findings/results.js';

export function finding(fields: Partial<Finding> = {}): Finding {
  const message =
    fields.message ?? 'UsersService needs MailService, but MailModule no longer exports it. The app will not boot.';
  return {
    rule: 'wiring/unresolved-dependency',
    severity: 'error',
    message,
    file: 'src/users.service.ts',
    line: 6,
    fingerprint: message,
    ...fields,
  };
}

export function reviewResult(fields: Partial<ReviewResult> = {}): ReviewResult {
  return {
    passed: !fields.introduced?.some(({ severity }) => severity === 'error'),
    introduced: [],
    fixed: [],
    unchecked: [],
    suppressed: [],
    config: { failOn: 'error', reviewDrafts: true, comments: true, changedFiles: [], problems: [], notices: [] },
    impact: {
      changedLines: 1,
      analysedFiles: ['src/users.service.ts'],
      apps: [],
      modules: [],
      entryPoints: [],
      routes: { added: [], removed: [], affected: [] },
    },
    stats: { changed: 1, dependents: 0, parsed: 1 },
    ...fields,
  };
}
