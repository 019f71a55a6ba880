import type { Site } from '../../../facts/source-file.js';
import { type Collision, collisionsOf } from '../../../frameworks/nest/endpoints/collisions.js';
import { inheritedDecoratorsOf } from '../../../frameworks/nest/endpoints/handlers.js';
import type { Endpoint } from '../../../frameworks/nest/endpoints/model.js';
import { handlerSite } from '../../../frameworks/nest/endpoints/names.js';
import { loadRoute } from '../../../frameworks/nest/module-graph.js';
import type { Program } from '../../../resolve/program.js';
import type { Report } from '../../rule.js';

/** One report for each handler that loses its requests, however many apps and paths it has. */
export function reportCollisions(
  program: Program,
  kind: Collision['kind'],
  describe: (collision: Collision) => Pick<Report, 'message' | 'help'>,
): Report[] {
  const reports = new Map<string, Report>();
  for (const collision of collisionsOf(program)) {
    const earlier = collision.earlier.endpoint;
    const later = collision.later.endpoint;
    // A base class has many subclasses, and it is the subclass that can be repaired.
    const isInherited = earlier.type === later.type && earlier.handler.owner !== later.handler.owner;
    const culprit = isInherited ? earlier : later;
    const isOverride = isInherited && kind === 'duplicate' && later.server.platform !== 'fastify';
    const key = `${culprit.type.key}.${culprit.handler.name}`;
    if (collision.kind !== kind || reports.has(key)) continue;
    reports.set(key, {
      ...describe(collision),
      at: handlerSite(culprit),
      // Either of two duplicates can come first, and it is the same defect.
      subject: [earlier, later]
        .sort((a, b) => `${a.type.name}.${a.handler.name}`.localeCompare(`${b.type.name}.${b.handler.name}`, 'en'))
        .flatMap(({ type, handler }) => [{ name: type.name, file: type.file }, handler.name]),
      severity: isOverride ? 'info' : mayBeKeptApart(earlier, later) ? 'warning' : undefined,
      blame: () => ({
        suspects: [later.handler.decorator.site, earlier.handler.decorator.site, ...causes(later), ...causes(earlier)],
      }),
    });
  }
  return [...reports.values()];
}

/** An import that cannot be read, or bootstrap code elsewhere, could give two modules different paths. */
function mayBeKeptApart({ mount, server: { app } }: Endpoint, other: Endpoint): boolean {
  if (!app || mount?.module === other.mount?.module) return false;
  return app.modules.some(({ opaque }) => opaque?.value.kind === 'unknown' && opaque.value.cause !== 'external');
}

function causes({ server, type, mount }: Endpoint): Site[] {
  const declared = inheritedDecoratorsOf(server.evaluator, type).filter(({ id }) => id === '@nestjs/common:Controller');
  const listed = mount?.module.consumers.filter((consumer) => consumer.class === type) ?? [];
  const imports = mount ? loadRoute(mount.module).toReversed() : [];
  return [
    ...declared.map(({ site }) => site),
    ...(mount?.sites ?? []),
    ...[...listed, ...imports].flatMap(({ sites }) => sites),
  ];
}
