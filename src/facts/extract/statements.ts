import { SYNTAX_NESTING_COST } from '../limits.js';
import type { Exit, ForEach, If, Loop, Statement, Switch, SwitchCase, Try } from '../syntax.js';
import { Kind, type TS, ts } from './compiler.js';
import { lowerDeclaration, lowerVariables } from './declarations.js';
import { LINK_COST, lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';
import { noteAssignment } from './mutations.js';
import { lowerPattern } from './patterns.js';

type KnownStatement =
  | TS.ExpressionStatement
  | TS.ReturnStatement
  | TS.ThrowStatement
  | TS.IfStatement
  | TS.Block
  | TS.TryStatement
  | TS.ForOfStatement
  | TS.ForInStatement
  | TS.ForStatement
  | TS.WhileStatement
  | TS.DoStatement
  | TS.SwitchStatement
  | TS.BreakStatement
  | TS.ContinueStatement
  | TS.LabeledStatement
  | TS.WithStatement;

/** Lowers a block in a scope of its own. */
export function lowerBlock(cx: Lowering, { statements }: TS.Block, holdsVars = false): Statement[] {
  cx.scopes.open(holdsVars);
  const body = lowerList(cx, statements);
  cx.scopes.close();
  return body;
}

function lowerList(cx: Lowering, nodes: readonly TS.Statement[]): Statement[] {
  const out: Statement[] = [];
  for (const node of nodes) lowerStatement(cx, node, out);
  return out;
}

function lowerBranch(cx: Lowering, node: TS.Statement): Statement[] {
  if (node.kind === Kind.Block) return lowerBlock(cx, node as TS.Block);
  const out: Statement[] = [];
  lowerStatement(cx, node, out, node.kind === Kind.IfStatement ? LINK_COST : SYNTAX_NESTING_COST);
  return out;
}

/** Appends to `out`, since one statement may become several or none. */
export function lowerStatement(
  cx: Lowering,
  node: TS.Statement,
  out: Statement[],
  cost: number = SYNTAX_NESTING_COST,
): void {
  if (!cx.descend(node, cost)) return;
  const statement = lowerByKind(cx, node as KnownStatement, out);
  if (statement) out.push(statement);
  cx.ascend(cost);
}

function lowerByKind(cx: Lowering, node: KnownStatement, out: Statement[]): Statement | undefined {
  const pos = cx.start(node);
  const { end } = node;
  switch (node.kind) {
    case Kind.ExpressionStatement:
      return { kind: 'expression', pos, end, expression: lowerExpression(cx, node.expression) };
    case Kind.ReturnStatement:
    case Kind.ThrowStatement: {
      const exit: Exit = { kind: node.kind === Kind.ReturnStatement ? 'return' : 'throw', pos, end };
      if (node.expression) exit.value = lowerExpression(cx, node.expression);
      return exit;
    }
    case Kind.IfStatement: {
      const test = lowerExpression(cx, node.expression);
      const statement: If = { kind: 'if', pos, end, test, consequent: lowerBranch(cx, node.thenStatement) };
      if (node.elseStatement) statement.alternate = lowerBranch(cx, node.elseStatement);
      return statement;
    }
    case Kind.TryStatement:
      return lowerTry(cx, node, pos);
    case Kind.ForOfStatement:
    case Kind.ForInStatement:
      return lowerForEach(cx, node, pos);
    case Kind.ForStatement:
      return lowerFor(cx, node, pos);
    case Kind.WhileStatement:
    case Kind.DoStatement: {
      const test = lowerExpression(cx, node.expression);
      const loop: Loop = { kind: 'loop', pos, end, test, body: lowerBranch(cx, node.statement) };
      if (node.kind === Kind.DoStatement) loop.testsLast = true;
      return loop;
    }
    case Kind.SwitchStatement:
      return lowerSwitch(cx, node, pos);
    case Kind.BreakStatement:
    case Kind.ContinueStatement: {
      const kind = node.kind === Kind.BreakStatement ? 'break' : 'continue';
      return node.label ? { kind, pos, end, labelled: true } : { kind, pos, end };
    }
    case Kind.Block:
      return { kind: 'block', pos, end, body: lowerBlock(cx, node) };
    case Kind.LabeledStatement:
      lowerStatement(cx, node.statement, out);
      return undefined;
    case Kind.WithStatement:
      return { kind: 'block', pos, end, body: [asStatement(cx, node.expression), ...lowerBranch(cx, node.statement)] };
    default:
      lowerDeclaration(cx, node, out);
      return undefined;
  }
}

function asStatement(cx: Lowering, node: TS.Expression): Statement {
  return { kind: 'expression', pos: cx.start(node), end: node.end, expression: lowerExpression(cx, node) };
}

function lowerTry(cx: Lowering, node: TS.TryStatement, pos: number): Try {
  const statement: Try = { kind: 'try', pos, end: node.end, body: lowerBlock(cx, node.tryBlock) };
  if (node.catchClause) {
    const { variableDeclaration, block } = node.catchClause;
    cx.scopes.open();
    if (variableDeclaration) statement.caught = lowerPattern(cx, variableDeclaration.name);
    statement.handler = lowerBlock(cx, block);
    cx.scopes.close();
  }
  if (node.finallyBlock) statement.finalizer = lowerBlock(cx, node.finallyBlock);
  return statement;
}

function lowerForEach(cx: Lowering, node: TS.ForOfStatement | TS.ForInStatement, pos: number): ForEach {
  cx.scopes.open();
  const kind = node.kind === Kind.ForOfStatement ? 'for-of' : 'for-in';
  const loop: ForEach = { kind, pos, end: node.end, iterable: lowerExpression(cx, node.expression), body: [] };
  if (ts.isVariableDeclarationList(node.initializer)) {
    const [variable] = lowerVariables(cx, node.initializer);
    if (variable) loop.target = variable.target;
  } else {
    noteAssignment(cx, lowerExpression(cx, node.initializer));
  }
  loop.body = lowerBranch(cx, node.statement);
  if (node.kind === Kind.ForOfStatement && node.awaitModifier) loop.await = true;
  cx.scopes.close();
  return loop;
}

function lowerFor(cx: Lowering, node: TS.ForStatement, pos: number): Loop {
  cx.scopes.open();
  const loop: Loop = { kind: 'loop', pos, end: node.end, body: [] };
  const setup = node.initializer;
  if (setup) loop.setup = ts.isVariableDeclarationList(setup) ? lowerVariables(cx, setup) : [asStatement(cx, setup)];
  if (node.condition) loop.test = lowerExpression(cx, node.condition);
  if (node.incrementor) loop.update = lowerExpression(cx, node.incrementor);
  loop.body = lowerBranch(cx, node.statement);
  cx.scopes.close();
  return loop;
}

function lowerSwitch(cx: Lowering, node: TS.SwitchStatement, pos: number): Switch {
  const value = lowerExpression(cx, node.expression);
  cx.scopes.open();
  const cases = node.caseBlock.clauses.map((clause) => {
    const lowered: SwitchCase = { kind: 'case', pos: cx.start(clause), end: clause.end, body: [] };
    if (clause.kind === Kind.CaseClause) lowered.test = lowerExpression(cx, clause.expression);
    lowered.body = lowerList(cx, clause.statements);
    return lowered;
  });
  cx.scopes.close();
  return { kind: 'switch', pos, end: node.end, value, cases };
}
