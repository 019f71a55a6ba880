import type { Expression, Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { isInTestFolder } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import { throughConstants } from './bindings.js';

const TOOL_FOLDER = /(^|\/)(scripts?|tools?|tooling|bin|examples?|benchmarks?|\.[^/]+)\//;
const ONE_OFF = /(^|[/.-])(cli|migrations?|seeds?|seeders?|seeding|webpack|vite|rollup|gulpfile)[/.-]/;
const PRODUCTION = /\b(prod|production)\b/;
const ELSEWHERE = /\b(dev|development|debug|test|testing|local|staging|verbose)\b/;
const ENVIRONMENT = /\b(env|environment|stage)\b/;
const MAX_DEPTH = 10;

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

/** A test, and the outcome that leads to a node. A `switch` gives the test of the node's case. */
interface Branch {
  test: Expression;
  outcome: boolean;
}

/** What decides whether a node runs, earlier branches that return or throw included. */
export function branchesTo(view: FileView, start: Node): Branch[] {
  const branches: Branch[] = [];
  let child = start;
  for (const node of view.ancestorsOf(start)) {
    if ((node.kind === 'if' || node.kind === 'conditional') && child !== node.test) {
      branches.push({ test: node.test, outcome: [node.consequent].flat().some((inner) => inner === child) });
    } else if (node.kind === 'case' && node.test) branches.push({ test: node.test, outcome: true });
    else if (node.kind === 'binary' && node.operator === '&&' && child === node.right) {
      branches.push({ test: node.left, outcome: true });
    }
    child = node;
  }
  const around = new Set<Node | undefined>(view.ancestorsOf(start));
  for (const branch of view.nodes('if')) {
    const leaves = /^(return|throw)$/.test(branch.consequent.at(-1)?.kind ?? '');
    if (leaves && branch.end <= start.pos && around.has(view.parentOf(branch))) {
      branches.push({ test: branch.test, outcome: false });
    }
  }
  return branches;
}

/** What a test gives in production, going by its words. */
function inProduction(view: FileView, written: Expression, depth: number): boolean | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const test = throughConstants(view, written);
  const not = (value: boolean | undefined): boolean | undefined => (value === undefined ? undefined : !value);
  if (test.kind === 'unary' && test.operator === '!') return not(inProduction(view, test.operand, depth + 1));
  if (test.kind === 'binary' && (test.operator === '&&' || test.operator === '||')) {
    const sides = [test.left, test.right].map((side) => inProduction(view, side, depth + 1));
    const decisive = test.operator === '||';
    return sides.includes(decisive) ? decisive : sides.find((side) => side !== undefined);
  }
  const spoken = `${wordsIn(view, test)} ${wordsIn(view, written)}`;
  const value = PRODUCTION.test(spoken) ? true : ELSEWHERE.test(spoken) ? false : undefined;
  return test.kind === 'binary' && test.operator.startsWith('!=') ? not(value) : value;
}

/** Whether a test keeps a node out of production. One of the environment that cannot be decided is trusted to. */
export function isKeptFromProduction(view: FileView, node: Node): boolean {
  return branchesTo(view, node).some(({ test, outcome }) => {
    const value = inProduction(view, test, 0);
    return value === undefined ? ENVIRONMENT.test(wordsIn(view, throughConstants(view, test))) : value !== outcome;
  });
}
