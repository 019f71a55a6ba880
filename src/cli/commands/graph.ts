import { toJson } from '../../report/json.js';
import { count, type Paint } from '../../report/terminal.js';
import { list, paragraphs } from '../../report/text.js';
import { type Graph, graph } from '../../review/graph.js';
import { openSource, type SourceOptions, withStore } from '../open.js';
import { EXIT, type Outcome, terminalPaint } from '../output.js';

export async function graphCommand(directory: string, { rev, format }: SourceOptions): Promise<Outcome> {
  const snapshot = openSource(directory, rev);
  const result = await withStore(directory, (store) => graph(snapshot, store));
  return { output: format === 'json' ? toJson(result) : graphText(result, terminalPaint()), status: EXIT.passed };
}

function graphText({ modules, providers }: Graph, paint: Paint): string {
  const moduleBlocks = modules.map((module) => [
    `${paint(module.name, 'bold')} ${paint(`${module.file}${module.global ? ' (global)' : ''}`, 'dim')}`,
    ...(['imports', 'controllers', 'providers', 'exports'] as const)
      .filter((key) => module[key].length > 0)
      .map((key) => `  ${key}: ${paint(module[key].join(', '))}`),
  ]);
  const providerLines = providers.map(({ name, file, dependencies }) => `${name}(${dependencies.join(', ')}) ${file}`);
  return paragraphs([
    ...moduleBlocks,
    list('Providers', providerLines, paint),
    [`${count(modules.length, 'module')}, ${count(providers.length, 'provider')}.`],
  ]);
}
