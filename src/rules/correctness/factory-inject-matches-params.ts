import { ALWAYS } from '../../evaluate/condition.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { type FunctionValue, isNullish, type ObjectValue } from '../../evaluate/value.js';
import { bodyOf } from '../../facts/source-file.js';
import type { Parameter } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { type Entry, entriesOf } from '../../frameworks/entries.js';
import { ambientEvaluator } from '../../frameworks/nest/declared-modules.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import { labelOf, tokenOf } from '../../frameworks/tokens.js';
import type { Program } from '../../resolve/program.js';
import { namesIn } from '../../resolve/symbols.js';
import type { ProjectRule, Report } from '../rule.js';
import { memberName } from '../shared/nest-classes.js';
import { allowsUndefined, classOfTarget, targetOfType } from '../shared/written-names.js';

interface Factory {
  evaluator: Evaluator;
  definition: ObjectValue;
  name: string;
  /** False where no app loads it, or where an undescribed package calls it. */
  isCalledByNest: boolean;
}

export const factoryInjectMatchesParams: ProjectRule = {
  id: 'correctness/factory-inject-matches-params',
  severity: 'error',
  description: "A factory's parameters do not match its inject list.",
  scope: 'model',
  check(program: Program): Iterable<Report> {
    const reports = new Map<string, Report>();
    for (const factory of [...loadedFactories(program), ...declaredFactories(program)]) {
      const { evaluator, definition, name } = factory;
      const fn = evaluator.member(definition, 'useFactory');
      const inject = evaluator.member(definition, 'inject');
      if (fn.kind !== 'function' || (inject.kind !== 'array' && !isNullish(inject))) continue;
      const entries = entriesOf(evaluator, inject);
      const at = definition.slots.get('useFactory')?.site ?? { file: fn.scope.file, span: fn.node };
      const key = `${at.file.path}:${at.span.pos}`;
      const mismatch = reports.has(key) || entries.some(({ many }) => many) ? undefined : compare(factory, fn, entries);
      if (!mismatch) continue;
      const listed = definition.slots.get('inject')?.site;
      const parameters = fn.node.parameters.map((span) => ({ file: fn.scope.file, span }));
      reports.set(key, {
        at,
        subject: [name],
        severity: factory.isCalledByNest ? undefined : 'warning',
        ...mismatch,
        blame: () => ({ suspects: [...parameters.toReversed(), ...(listed ? [listed] : [])] }),
      });
    }
    return reports.values();
  },
};

function loadedFactories(program: Program): Factory[] {
  return nestModelOf(program).apps.flatMap(({ evaluator, modules }) =>
    modules.flatMap(({ consumers, opaque, type }) =>
      consumers.flatMap(({ recipe, definition, name }) => {
        if (recipe !== 'factory' || !definition) return [];
        const label = type.kind === 'class' ? name : `the options of ${type.name}`;
        return { evaluator, definition, name: label, isCalledByNest: !opaque };
      }),
    ),
  );
}

/** Top-level provider constants, loaded or not. Angular's have `deps`, never `inject`. */
function declaredFactories(program: Program): Factory[] {
  const evaluator = ambientEvaluator(program);
  return [...program.files.values()].flatMap((file) =>
    file.facts.statements.flatMap((statement) => {
      const literal = statement.kind === 'variable' ? statement.initializer : undefined;
      if (literal?.kind !== 'object') return [];
      const keys = literal.properties.map((property) => property.kind === 'property' && property.key);
      if (!['provide', 'useFactory', 'inject'].every((key) => keys.includes(key))) return [];
      const definition = evaluator.evaluate(literal, file);
      const token = evaluator.member(definition, 'provide');
      if (definition.kind !== 'object' || token.kind === 'choice') return [];
      return { evaluator, definition, name: labelOf(tokenOf(token)), isCalledByNest: false };
    }),
  );
}

function compare(
  { evaluator, name }: Factory,
  fn: FunctionValue,
  entries: readonly Entry[],
): Pick<Report, 'message' | 'help' | 'severity'> | undefined {
  const { parameters } = fn.node;
  const count = `${entries.length} ${entries.length === 1 ? 'token' : 'tokens'}`;
  const unfilled = parameters.slice(entries.length).filter((node) => isNeeded(fn, node));
  if (unfilled.length) {
    const names = new Intl.ListFormat('en').format(unfilled.map(memberName));
    return {
      message: `The factory for ${name} uses ${names}, but inject lists ${count}, so it is called with undefined there.`,
      help: 'List one token in inject for each parameter, in the same order.',
    };
  }
  if (entries.some(({ when }) => when !== ALWAYS)) return undefined;

  const types = parameters.map(({ type }) =>
    classOfTarget(evaluator, targetOfType(evaluator.program, fn.scope.file, type)),
  );
  for (const [index, type] of types.entries()) {
    const given = entries[index]?.value;
    const proper = entries.findIndex(({ value }) => value === type);
    if (!type || given?.kind !== 'class' || given === type || proper < 0 || types[proper] !== given) continue;
    return {
      message: `The factory for ${name} takes ${type.name} and ${given.name} in the opposite order to inject, so each parameter gets the other's value.`,
      help: 'Put inject in the order of the parameters.',
    };
  }
  if (entries.length <= parameters.length || parameters.some(({ rest }) => rest)) return undefined;
  return {
    severity: 'info',
    message: `The inject list for ${name} has ${count}, but its factory takes ${parameters.length}.`,
    help: 'Remove the rest, unless they are listed so that they are built first.',
  };
}

function isNeeded({ scope: { file }, node: fn }: FunctionValue, node: Parameter): boolean {
  if (node.optional || node.initializer || node.rest || allowsUndefined(node.type)) return false;
  const names = namesIn(node.target);
  let isRead = node.target.kind !== 'identifier';
  walk(file, bodyOf(file, fn), (inner) => {
    isRead ||= inner.kind === 'identifier' && names.includes(inner.name);
  });
  return isRead;
}
