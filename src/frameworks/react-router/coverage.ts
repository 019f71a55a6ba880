import type { Site } from '../../facts/source-file.js';
import type { RouterModel } from './router-model.js';

export function uncheckedRoutes({ trees }: RouterModel): { site: Site; reason: string }[] {
  return trees.flatMap(({ gaps }) =>
    gaps.map(({ site, reason }) => ({ site, reason: `Could not read all of these routes: ${reason}.` })),
  );
}
