import type { CallEdge, Graph } from '../findings/graph.js';
import { count, type Paint } from './terminal.js';
import { list, paragraphs } from './text.js';

export function graphText({ modules, providers, classes, calls, roles, endpoints }: Graph, paint: Paint): string {
  const moduleBlocks = modules.map((module) => [
    `${paint(module.name, 'bold')} ${paint(`${module.file}${module.global ? ' (global)' : ''}`, 'dim')}`,
    ...(['imports', 'controllers', 'providers', 'exports'] as const)
      .filter((key) => module[key].length > 0)
      .map((key) => `  ${key}: ${paint(module[key].join(', '))}`),
  ]);
  const providerLines = providers.map(({ name, file, dependencies }) => `${name}(${dependencies.join(', ')}) ${file}`);
  const classLines = Object.entries(classes).flatMap(([id, { constructorDeps, fieldDeps, baseTypes }]) => {
    const held = Object.entries({ ...constructorDeps, ...fieldDeps }).map(([name, type]) => `${name}: ${type}`);
    const bases = baseTypes.length > 0 ? ` is a ${baseTypes.join(', ')}` : '';
    return held.length > 0 || bases ? [`${id}(${held.join(', ')})${bases}`] : [];
  });
  const endpointLines = endpoints.map(({ name, handler, app }) => `${name} -> ${handler}${app ? ` in ${app}` : ''}`);
  const totals = [
    count(modules.length, 'module'),
    count(providers.length, 'provider'),
    count(endpoints.length, 'endpoint'),
    count(calls.length, 'call'),
  ];
  return paragraphs([
    ...moduleBlocks,
    list('Providers', providerLines, paint),
    list('Classes', classLines, paint),
    list('Endpoints', endpointLines, paint),
    list(
      'Roles',
      roles.map(({ file, name, role }) => `${file}:${name} is a ${role}`),
      paint,
    ),
    list('Calls', calls.map(callLine), paint),
    [`${totals.join(', ')}.`],
  ]);
}

export function callsText(calls: readonly CallEdge[], paint: Paint): string {
  return paragraphs([calls.map((call) => paint(callLine(call))), [`${count(calls.length, 'call')}.`]]);
}

function callLine({ from, to, via }: CallEdge): string {
  return `${from} -> ${to} (${via})`;
}
