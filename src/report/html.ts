import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isShownOn } from '../findings/finding.js';
import type { MappedModule, ScanResult } from '../findings/results.js';
import { folderOf, upwards } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import { framesOf } from './frames.js';
import { bySeverity } from './markdown/groups.js';

/** In the order in which they need each other. */
const SCRIPTS = ['dom.js', 'findings.js', 'diagram.js', 'modules.js', 'main.js'];

/** Browsers hash an inline script after they have normalised its line endings. */
function asset(name: string): string {
  return readFileSync(new URL(`../../assets/report/${name}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
}

function hashOf(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}

/** One page that needs no other file. Text from the repository is in it only as JSON, and is never parsed as markup. */
export function scanHtml(result: ScanResult, snapshot: Snapshot, title: string): string {
  const style = asset('report.css');
  const script = SCRIPTS.map((name) => asset(name).replace(/^import .*\n/gm, '')).join('\n');
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>wirecheck</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(pageData(result, snapshot, title)).replaceAll('<', '\\u003c')}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}

function pageData(result: ScanResult, snapshot: Snapshot, title: string): object {
  const { passed, score, stats, unchecked, modules = [] } = result;
  const findings = bySeverity(result.findings.filter((finding) => isShownOn(finding, 'cli')));
  const frames = framesOf(findings, snapshot, 2);
  const modulesOf = moduleFinder(modules);
  return {
    title,
    passed,
    score,
    stats,
    unchecked,
    modules: modules.map(({ files, ...module }) => module),
    findings: findings.map((finding) => {
      const { rule, severity, message, help, file, line, fix } = finding;
      return {
        rule,
        severity,
        message,
        help,
        file,
        line,
        fix: fix?.title,
        frame: frames.get(finding),
        modules: modulesOf(file),
      };
    }),
  };
}

/** A file belongs to the modules that list one of its classes or, failing that, to those in the nearest folder. */
function moduleFinder(modules: readonly MappedModule[]): (file: string) => number[] {
  const byPath = new Map<string, number[]>();
  for (const [index, { file, files }] of modules.entries()) {
    for (const path of [...files, folderOf(file)]) byPath.set(path, [...(byPath.get(path) ?? []), index]);
  }
  return (file) => [file, ...upwards(folderOf(file))].map((path) => byPath.get(path)).find(Boolean) ?? [];
}
