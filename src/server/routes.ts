import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createNodeMiddleware, type Webhooks } from '@octokit/webhooks';
import type { Logger } from 'pino';
import { type Handler, pathOf, send } from './http.js';
import { duringDelivery } from './log.js';
import type { Metrics } from './metrics.js';

const RULE_PATH = /^\/rules\/([a-z][a-z0-9-]*\/[a-z][a-z0-9-]*)(?:\.md)?$/;
/** GitHub sends nothing larger. */
const MAX_WEBHOOK_BYTES = 25 * 2 ** 20;

/** `obstacle` says why the process is not ready, if it is not. */
export function operatorRoutes(metrics: Metrics, obstacle: () => Promise<string | undefined>): Handler {
  return async (request: IncomingMessage, response: ServerResponse): Promise<boolean> => {
    if (request.method !== 'GET' && request.method !== 'HEAD') return false;
    const path = pathOf(request);
    // `/ping` is Probot's name for it.
    if (path === '/healthz' || path === '/ping') return send(response, 200, 'ok\n');
    if (path === '/metrics') return send(response, 200, await metrics.render(), metrics.contentType);
    if (path === '/readyz') {
      const reason = await obstacle();
      return send(response, reason ? 503 : 200, `${reason ?? 'ready'}\n`);
    }
    const rule = RULE_PATH.exec(path)?.[1];
    const page =
      rule && (await readFile(new URL(`../../docs/rules/${rule}.md`, import.meta.url), 'utf8').catch(() => ''));
    return page ? send(response, 200, page) : false;
  };
}

/** Octokit's webhook handler, which would otherwise read a body of any size before it checks the signature. */
export function webhookRoute(webhooks: Webhooks, path: string, metrics: Metrics, log: Logger): Handler {
  const receive = createNodeMiddleware(webhooks, { path, log });
  return async (request: IncomingMessage, response: ServerResponse): Promise<boolean> => {
    if (request.method !== 'POST' || pathOf(request) !== path) return false;
    const { 'x-github-delivery': delivery, 'x-github-event': name, 'content-length': length } = request.headers;
    if (Number(length) > MAX_WEBHOOK_BYTES) {
      send(response.setHeader('connection', 'close'), 413, 'A webhook is at most 25 MiB\n');
    } else {
      cutOffPastLimit(request);
      await duringDelivery(delivery?.toString(), async () => {
        await receive(request, response);
        log.info({ webhook: name, status: response.statusCode }, 'Webhook answered');
      });
    }
    metrics.webhookAnswered(response.statusCode);
    return true;
  };
}

function cutOffPastLimit(request: IncomingMessage): void {
  let bytes = 0;
  request.on('data', (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > MAX_WEBHOOK_BYTES) request.destroy(new Error('A webhook is at most 25 MiB'));
  });
}
