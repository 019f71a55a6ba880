import { bodyOf, type SourceFile } from '../../facts/source-file.js';
import type { Call, Expression, Node, Spread } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import { valueDeclaration } from '../../resolve/symbols.js';
import type { Column, Entity } from './model.js';

interface Table extends Entity {
  columns: Column[];
}

interface Code {
  file: SourceFile;
  node: Expression | Spread;
}

/** A chain of calls such as `integer('id').notNull()`, from its first call to its last. */
interface Chain {
  calls: { name: string; call: Call; file: SourceFile }[];
  /** Whether it starts with a function of Drizzle's, or of the builder that a callback is given. */
  known: boolean;
}

const MAX_STEPS = 20;
const TABLE = /^((pg|mysql|sqlite|singlestore|gel)Table(\.withRLS|Creator\.)?|(pg|mysql|singlestore)Schema\.table)$/;

/** Builders return opaque values, so tables are read from their syntax, with names followed to their declarations. */
export function drizzleEntities(program: Program, files: readonly SourceFile[]): Entity[] {
  const users = files.filter((file) => importsPackage(file, 'drizzle-orm'));
  return [...new Set(users.flatMap((file) => [file, ...program.importersOf(file)]))].flatMap((file) =>
    file.facts.statements.flatMap((statement) => {
      if (statement.kind !== 'variable' || statement.target.kind !== 'identifier') return [];
      let node = statement.initializer;
      while (node?.kind === 'call' && node.args.length === 0 && node.callee.kind === 'member')
        node = node.callee.object;
      if (node?.kind !== 'call' || node.args.length < 2) return [];
      const { calls, known } = chainOf(program, { file, node }, 0);
      if (!known || calls.at(-1)?.call !== node || !TABLE.test(calls.map(({ name }) => name).join('.'))) return [];
      const entity: Table = {
        orm: 'Drizzle',
        name: statement.target.name,
        at: { file, span: statement },
        columns: [],
        hasColumn: (test) => entity.columns.some(test),
        hasCompositeKey: false,
        hasUniqueKey: false,
        relations: [],
        open: false,
      };
      const [, columns, constraints] = node.args;
      if (columns) addColumns(program, entity, { file, node: columns }, 0);
      if (constraints) addConstraints(program, entity, { file, node: constraints });
      return [entity];
    }),
  );
}

/** Follows constants, and functions that do nothing but return. */
function follow(program: Program, start: Code): Code {
  let { file, node } = start;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const target = node.kind === 'identifier' ? program.symbols.lookUp(file, node.name) : undefined;
    const declared = target?.kind === 'declared' ? valueDeclaration(target.declarations) : undefined;
    const [only] = node.kind === 'function' ? bodyOf(file, node) : [];
    const value =
      declared?.kind === 'variable'
        ? declared.initializer
        : declared?.kind === 'declaration'
          ? declared.value
          : undefined;
    if (value && target?.kind === 'declared') [file, node] = [target.file, value];
    else if (only?.kind === 'return' && only.value) node = only.value;
    else break;
  }
  return { file, node };
}

function chainOf(program: Program, code: Code, steps: number): Chain {
  const { file, node } = follow(program, code);
  if (node.kind === 'identifier') {
    const target = program.symbols.lookUp(file, node.name);
    return { calls: [], known: !target || (target.kind === 'external' && target.package === 'drizzle-orm') };
  }
  if (node.kind !== 'call' || steps > MAX_STEPS) return { calls: [], known: false };
  const { callee } = node;
  const before = chainOf(program, { file, node: callee.kind === 'member' ? callee.object : callee }, steps + 1);
  const target = callee.kind === 'identifier' ? program.symbols.lookUp(file, callee.name) : undefined;
  const name = callee.kind === 'member' ? String(callee.key) : target?.kind === 'external' ? target.path.join('.') : '';
  return { calls: [...before.calls, { name, call: node, file }], known: before.known };
}

function addColumns(program: Program, entity: Table, code: Code, depth: number): void {
  const written = follow(program, code);
  const { file, node } =
    written.node.kind === 'call' ? follow(program, { ...written, node: written.node.callee }) : written;
  if (node.kind !== 'object' || depth > MAX_STEPS) {
    entity.open = true;
    return;
  }
  for (const property of node.properties) {
    if (property.kind === 'spread') {
      addColumns(program, entity, { file, node: property.value }, depth + 1);
      continue;
    }
    const name = typeof property.key === 'string' ? property.key : '[computed]';
    const { calls, known } = chainOf(program, { file, node: property.value }, 0);
    const has = (method: RegExp): boolean => calls.some((call) => method.test(call.name));
    const reference = calls.find((call) => call.name === 'references');
    const stamped = has(/^defaultNow$/) || (has(/^(timestamp|datetime)$/) && has(/^\$?(default|onUpdate)/));
    entity.open ||= !known || calls.length === 0;
    entity.hasUniqueKey ||= has(/^unique$/) && has(/^notNull$/);
    entity.columns.push({ name, primary: has(/^primaryKey$/), stamped, foreign: reference !== undefined });
    if (!reference) continue;
    const [, actions] = reference.call.args;
    const options = actions && follow(program, { file: reference.file, node: actions }).node;
    const mayHaveDeleteRule =
      options !== undefined &&
      (options.kind !== 'object' ||
        options.properties.some((entry) => entry.kind === 'spread' || entry.key === 'onDelete'));
    entity.relations.push({ owner: entity.name, name, at: { file, span: property }, mayHaveDeleteRule });
  }
}

function addConstraints(program: Program, entity: Entity, code: Code): void {
  const { file, node } = follow(program, code);
  const entries = node.kind === 'array' ? node.elements : node.kind === 'object' ? node.properties : [node];
  for (const entry of entries) {
    const { calls, known } = chainOf(program, { file, node: entry.kind === 'property' ? entry.value : entry }, 0);
    const names = calls.map(({ name }) => name);
    entity.open ||= !known;
    entity.hasCompositeKey ||= names.includes('primaryKey');
    entity.hasUniqueKey ||= names.includes('unique') || names.includes('uniqueIndex');
    if (!names.includes('foreignKey')) continue;
    const mayHaveDeleteRule = names.includes('onDelete');
    entity.relations.push({
      owner: entity.name,
      name: firstColumn(file, entry),
      at: { file, span: entry },
      mayHaveDeleteRule,
    });
  }
}

function firstColumn(file: SourceFile, constraint: Node): string {
  const names: string[] = [];
  walk(file, constraint, (node, ancestors) => {
    const isListed = ancestors.some((outer) => outer.kind === 'property' && outer.key === 'columns');
    if (isListed && node.kind === 'member') names.push(String(node.key));
  });
  return names[0] ?? 'foreignKey';
}
