import type { Condition } from '../../../evaluate/condition.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import type { ClassValue } from '../../../evaluate/value.js';
import type { Site } from '../../../facts/source-file.js';
import type { NestApp, NestModule } from '../model.js';
import type { Handler } from './handlers.js';

/** What answers requests together: an app, a library's top module, or one class that no module lists. */
export interface Server {
  app: NestApp | undefined;
  evaluator: Evaluator;
  platform: 'express' | 'fastify' | 'unknown';
  /** Whether the bootstrap code was seen to enable versioning. */
  versioned: boolean;
  endpoints: Endpoint[];
  /** In the order of registration. */
  routes: Route[];
}

/** One handler of one class, as one server has it. */
export interface Endpoint {
  server: Server;
  mount: Mount | undefined;
  /** The class that is built, which can inherit the handler. */
  type: ClassValue;
  handler: Handler;
  when: Condition;
  /** Empty unless it is an HTTP handler. */
  routes: Route[];
}

export interface Mount {
  module: NestModule;
  /** False when a condition can load the module later than its place in the order says. */
  settled: boolean;
  /** What gives the module its path. */
  sites: readonly Site[];
}

export interface Route {
  endpoint: Endpoint;
  /** In upper case. `ALL` takes every method. */
  verb: string;
  /** The whole path. A part that cannot be read is one segment made by `unreadSegment`. */
  path: string;
  /** The same without the global prefix. */
  localPath: string;
  /** Set when requests are told apart by a version that is not in the path. */
  version: string | undefined;
  host: string | undefined;
}
