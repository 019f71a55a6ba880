import type { Expression, Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { isInTestFolder } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import { throughConstants } from './bindings.js';

const TOOL_FOLDER = /(^|\/)(scripts?|tools?|tooling|bin|examples?|benchmarks?|\.[^/]+)\//;
const ONE_OFF = /(^|[/.-])(cli|migrations?|seeds?|seeders?|webpack|gulpfile)[/.-]/;
const ENVIRONMENT =
  /\b(env|environment|prod|production|dev|development|debug|test|testing|local|stage|staging|verbose)\b/;

/** Whether a file is a script, a migration or the like, which serves no request. Under src/, `tools` is a feature. */
export function isTooling(path: string): boolean {
  return TOOL_FOLDER.test(path.replace(/(^|\/)src\/.*/s, '$1')) || ONE_OFF.test(path) || isInTestFolder(path);
}

/** `apiKey`, `API_KEY` and `api-key` all give `api key`. */
export function words(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/([A-Z])([A-Z][a-z]{2})/g, '$1 $2')
    .replace(/[^a-zA-Z\d]+/g, ' ')
    .toLowerCase()
    .trim();
}

/** The words of the names and strings in a piece of code. */
export function wordsIn(view: FileView, root: Node): string {
  const found: string[] = [];
  walk(view.file, root, (node) => {
    if (node.kind === 'identifier') found.push(node.name);
    else if (node.kind === 'literal') found.push(String(node.value));
    else if (node.kind === 'template') found.push(...node.texts);
    else if ('key' in node && typeof node.key === 'string') found.push(node.key);
  });
  return words(found.join(' '));
}

/** The last name in `a`, `a.b` or `this.b`. */
export function lastName(node: Node): string {
  if (node.kind === 'identifier') return node.name;
  return node.kind === 'member' && typeof node.key === 'string' ? node.key : '';
}

/** The name that a declaration, a property or an assignment gives to its value. */
export function nameGivenBy(node: Node): string {
  if (node.kind === 'declaration' || node.kind === 'enum-member') return node.name;
  if ('target' in node) return node.target ? lastName(node.target) : '';
  return node.kind !== 'member' && 'key' in node && typeof node.key === 'string' ? node.key : '';
}

/** The tests that decide whether a node runs, those of earlier branches that return or throw included. */
export function testsAround(view: FileView, start: Node): Expression[] {
  const tests: Expression[] = [];
  let child = start;
  for (const node of view.ancestorsOf(start)) {
    if ((node.kind === 'if' || node.kind === 'conditional') && child !== node.test) tests.push(node.test);
    else if (node.kind === 'switch' && child !== node.value) tests.push(node.value);
    else if (node.kind === 'binary' && node.operator === '&&' && child === node.right) tests.push(node.left);
    child = node;
  }
  const around = new Set<Node | undefined>(view.ancestorsOf(start));
  for (const branch of view.nodes('if')) {
    const leaves = /^(return|throw)$/.test(branch.consequent.at(-1)?.kind ?? '');
    if (leaves && branch.end <= start.pos && around.has(view.parentOf(branch))) tests.push(branch.test);
  }
  return tests;
}

/** Whether a node runs in some environments only, which is taken to leave out production. */
export function dependsOnEnvironment(view: FileView, node: Node): boolean {
  return testsAround(view, node).some((test) =>
    ENVIRONMENT.test(`${wordsIn(view, test)} ${wordsIn(view, throughConstants(view, test))}`),
  );
}
