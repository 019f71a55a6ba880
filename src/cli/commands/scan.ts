import { loadConfig } from '../../config/load-config.js';
import { scanJson } from '../../report/json.js';
import { scanText } from '../../report/text.js';
import { scan } from '../../review/scan.js';
import { rules } from '../../rules/index.js';
import { withFixes } from '../fix.js';
import { openSource, type SourceOptions, sourcePaths, withStore } from '../open.js';
import { EXIT, type Outcome, terminalPaint, warn } from '../output.js';

export interface ScanOptions extends SourceOptions {
  fix?: boolean;
}

export async function scanCommand(directory: string, { rev, format, fix }: ScanOptions): Promise<Outcome> {
  let snapshot = openSource(directory, rev);
  const { config } = await loadConfig(snapshot, rules);
  if (!sourcePaths(snapshot).some((path) => config.isSelected(path))) {
    throw new Error(`Every source file in ${directory} is left out by the config's include or exclude.`);
  }
  const result = await withStore(directory, (store) => {
    if (!fix) return scan(snapshot, store);
    return withFixes(directory, () => {
      snapshot = openSource(directory, undefined);
      return scan(snapshot, store);
    });
  });
  for (const notice of result.notices) warn(notice);
  return {
    output: format === 'json' ? scanJson(result) : scanText(result, snapshot, terminalPaint()),
    status: result.passed ? EXIT.passed : EXIT.failed,
  };
}
