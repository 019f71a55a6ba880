import { NEVER } from '../../evaluate/condition.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import { Evaluator } from '../../evaluate/evaluator.js';
import type { ClassValue, Single } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Program } from '../../resolve/program.js';
import type { Entry } from '../entries.js';
import { tokenOf } from '../tokens.js';
import { metadataOf } from './module-metadata.js';
import { NEST_LIBRARY } from './packages/index.js';

function newEvaluator(program: Program): Evaluator {
  return new Evaluator(program, NEST_LIBRARY);
}

/** Evaluates Nest code outside any app, as if every file had loaded. */
export function ambientEvaluator(program: Program): Evaluator {
  return program.derive(newEvaluator);
}

/** The classes that a file declares at its top level. */
export function classesIn(evaluator: Evaluator, file: SourceFile): ClassValue[] {
  if (!file.facts.hasTopLevelClass) return [];
  return file.facts.statements.flatMap((statement) => {
    if (statement.kind !== 'declaration' || statement.value.kind !== 'class') return [];
    const value = evaluator.topLevelOf(file).binding(statement.name)?.value;
    return value?.kind === 'class' ? [value] : [];
  });
}

/** Every `@Module` class of the repository, loaded or not, as the ambient evaluator sees it. */
export function declaredModules(program: Program): ClassValue[] {
  const evaluator = ambientEvaluator(program);
  return [...program.files.values()]
    .filter((file) => !file.facts.problem)
    .flatMap((file) => classesIn(evaluator, file))
    .filter((value) => decoratorsOf(evaluator, value).some(({ id }) => id === '@nestjs/common:Module'));
}

/** The tokens that an import which cannot be read could make visible everywhere, by loading a global module. */
export function globalExportKeys(program: Program): Set<string> {
  const evaluator = ambientEvaluator(program);
  const keys = new Set<string>();
  const exporting = new Set(
    program.derive(declaredModules).filter((type) => metadataOf(evaluator, type)?.global !== NEVER),
  );
  for (const type of exporting) {
    for (const { value } of metadataOf(evaluator, type)?.exports ?? []) {
      keys.add(keyOf(evaluator, value) ?? '');
      if (value.kind === 'class') exporting.add(value);
    }
  }
  return keys;
}

/** A module of the repository whose own metadata provides and exports a token. */
export function declaredExporterOf(program: Program, tokenKey: string): ClassValue | undefined {
  const evaluator = ambientEvaluator(program);
  return program.derive(declaredModules).find((type) => {
    const metadata = metadataOf(evaluator, type);
    const names = ({ value }: Entry): boolean => keyOf(evaluator, value) === tokenKey;
    return metadata?.exports.some(names) && metadata.providers.some(names);
  });
}

function keyOf(evaluator: Evaluator, listed: Single): string | undefined {
  const named = listed.kind === 'object' ? evaluator.member(listed, 'provide') : listed;
  return named.kind === 'choice' ? undefined : tokenOf(named).key;
}
