import type { ApplicationFunctionOptions, Probot } from 'probot';
import { hostApp } from './server/runtime.js';

/** wirecheck as a Probot app, for a Probot server of your own. It reads the same variables as `wirecheck serve`. */
export default function wirecheck(app: Probot, options: ApplicationFunctionOptions): Promise<void> {
  return hostApp(app, options);
}
