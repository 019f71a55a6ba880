import type { ConfigReport } from '../../findings/results.js';
import { reviewJson } from '../../report/json.js';
import { reviewMarkdown } from '../../report/markdown-report.js';
import { reviewText } from '../../report/text.js';
import { review } from '../../review/review.js';
import { folderSnapshot } from '../../source/folder-snapshot.js';
import { gitAnswer } from '../../source/git.js';
import { gitSnapshot } from '../../source/git-snapshot.js';
import { defaultBranch, isBare, mergeBase } from '../../source/revisions.js';
import { SourceError } from '../../source/source-error.js';
import { withFixes } from '../fix.js';
import { ciFormats } from '../formats.js';
import { withStore } from '../open.js';
import { EXIT, type Outcome, type REVIEW_FORMATS, terminalPaint, warn } from '../output.js';

export interface ReviewOptions {
  repo?: string;
  base?: string;
  head?: string;
  format: (typeof REVIEW_FORMATS)[number];
  output?: string;
  fix?: boolean;
}

export async function reviewCommand({ repo, base, head, format, output, fix }: ReviewOptions): Promise<Outcome> {
  const repository = repo ?? (gitAnswer('.', ['rev-parse', '--show-toplevel']) || '.');
  if (head === undefined && isBare(repository)) {
    throw new SourceError(`${repository} is a bare repository, with no working tree: name a commit with --head.`);
  }
  const branch = base ?? defaultBranch(repository);
  const before = gitSnapshot(repository, mergeBase(repository, branch, head ?? 'HEAD'));
  let after = head === undefined ? folderSnapshot(repository) : gitSnapshot(repository, head);
  const tip = gitSnapshot(repository, branch);
  const result = await withStore(repository, (store, tableCache) => {
    const options = { branch: tip, tableCache };
    if (!fix) return review(before, after, store, options);
    return withFixes(repository, () => {
      after = folderSnapshot(repository);
      return review(before, after, store, options);
    });
  });
  warnAboutConfig(result.config);
  const printers = {
    text: () => reviewText(result, after, terminalPaint(output)),
    json: () => reviewJson(result),
    markdown: () => reviewMarkdown(result),
    ...ciFormats(result.introduced, result),
  };
  return { output: printers[format](), status: result.passed ? EXIT.passed : EXIT.failed };
}

function warnAboutConfig({ problems, notices, changedFiles }: ConfigReport): void {
  for (const { side, file, line, key, message } of problems) {
    warn(`${file}:${line} (${side}): ${key && `${key}: `}${message}`);
  }
  for (const notice of notices) warn(notice);
  for (const file of changedFiles) warn(`This change edits ${file}. The config of the base judged it.`);
}
