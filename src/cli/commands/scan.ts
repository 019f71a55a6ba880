import { basename, resolve } from 'node:path';
import { loadConfig } from '../../config/load-config.js';
import type { ScanResult } from '../../findings/results.js';
import { scanHtml } from '../../report/html.js';
import { scanJson } from '../../report/json.js';
import { scanMarkdown } from '../../report/markdown-report.js';
import { scanText } from '../../report/text.js';
import { scan } from '../../review/scan.js';
import { rules } from '../../rules/index.js';
import { withFixes } from '../fix.js';
import { ciFormats } from '../formats.js';
import { openSource, sourcePaths, withStore } from '../open.js';
import { EXIT, type Outcome, type SCAN_FORMATS, terminalPaint, warn } from '../output.js';
import { withProgress } from '../progress.js';

export interface ScanOptions {
  rev?: string;
  format: (typeof SCAN_FORMATS)[number];
  output?: string;
  fix?: boolean;
}

export async function scanCommand(directory: string, { rev, format, output, fix }: ScanOptions): Promise<Outcome> {
  let snapshot = openSource(directory, rev);
  const { config } = await loadConfig(snapshot, rules);
  if (!sourcePaths(snapshot).some((path) => config.isSelected(path))) {
    throw new Error(`Every source file in ${directory} is left out by the config's include or exclude.`);
  }
  const result = await withStore(directory, (store) => {
    const run = (): Promise<ScanResult> =>
      withProgress((progress) =>
        scan(snapshot, store, { progress, withModules: format === 'html', withCombinedFix: fix === true }),
      );
    if (!fix) return run();
    return withFixes(directory, () => {
      snapshot = openSource(directory, undefined);
      return run();
    });
  });
  for (const notice of result.notices) warn(notice);
  const printers = {
    text: () => scanText(result, snapshot, terminalPaint(output)),
    json: () => scanJson(result),
    markdown: () => scanMarkdown(result),
    html: () => scanHtml(result, snapshot, basename(resolve(directory))),
    ...ciFormats(result.findings, result),
  };
  return { output: printers[format](), status: result.passed ? EXIT.passed : EXIT.failed };
}
