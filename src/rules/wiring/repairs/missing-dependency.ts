import type { Injection, NestApp } from '../../../frameworks/nest/model.js';
import type { Repair, RepairContext } from '../../rule.js';
import { findLostLink, suppliedOnBase } from '../shared/lost-supply.js';
import { restoreLink } from './restore.js';
import { loadExporter, registerProvider, shareProvider } from './supply.js';

/** In the order in which a maintainer would think of them. */
export function* repairMissing(app: NestApp, injection: Injection, { change }: RepairContext): Iterable<Repair> {
  const before = change && suppliedOnBase(app, injection, change);
  const lost = before && findLostLink(app, injection, before, change);
  if (lost) yield* restoreLink(lost, change);
  yield* shareProvider(app, injection);
  yield* loadExporter(app, injection);
  yield* registerProvider(app, injection);
}
