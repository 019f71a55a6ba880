import type { Injection, NestApp } from '../../../frameworks/nest/model.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import type { Change, Repair, RepairContext } from '../../rule.js';
import { findLostLink, suppliedOnBase } from '../shared/lost-supply.js';
import { configureBareImport, shareConfigured } from './configured.js';
import { loadConfigNamespace, registerFeature } from './features.js';
import { importPackageModule, replaceListedService } from './packages.js';
import { followConstant, makeOptional, restoreDecorators, retarget, revealType } from './parameters.js';
import { restoreLink } from './restore.js';
import { loadExporter, registerProvider, shareProvider } from './supply.js';

/** The same parameter on the base, supplied or optional. */
function twinOnBase({ consumer, dependency }: Injection, { base, headPathOf }: Change): Injection | undefined {
  return nestModelOf(base)
    .apps.flatMap(({ injections }) => injections)
    .find(
      (other) =>
        other.status === 'resolved' &&
        other.dependency.member === dependency.member &&
        other.consumer.name === consumer.name &&
        headPathOf(other.dependency.site?.file.path ?? '') === dependency.site?.file.path,
    );
}

/** In the order in which a maintainer would think of them. */
export function* repairMissing(app: NestApp, injection: Injection, { change }: RepairContext): Iterable<Repair> {
  const { program } = app.evaluator;
  const { dependency } = injection;
  const twin = change && twinOnBase(injection, change);
  if (twin) yield* restoreDecorators(change, dependency, twin.dependency, 'lost');
  if (dependency.emitted?.erased) {
    yield* revealType(program, injection);
    yield* makeOptional(program, injection);
    return;
  }
  const before = change && suppliedOnBase(app, injection, change);
  const lost = before && findLostLink(app, injection, before, change);
  for (const repair of lost ? restoreLink(lost, change) : []) yield { ...repair, partial: true };
  if (twin) yield* followConstant(app, injection, twin.dependency, change);
  yield* replaceListedService(app, injection);
  yield* configureBareImport(app, injection);
  yield* registerFeature(app, injection, ['class', 'model']);
  yield* loadConfigNamespace(app, injection);
  yield* importPackageModule(app, injection);
  yield* shareProvider(app, injection);
  yield* registerFeature(app, injection, ['queue']);
  yield* loadExporter(app, injection);
  yield* shareConfigured(app, injection);
  yield* retarget(
    app,
    injection,
    before?.dependency.token.key === dependency.token.key && change ? { change, supply: before.supply } : undefined,
  );
  yield* registerProvider(app, injection);
  yield* makeOptional(program, injection);
  if (twin) yield* restoreDecorators(change, dependency, twin.dependency, 'arguments');
}
