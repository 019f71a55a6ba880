import type { Probot } from 'probot';
import { withRetries } from './api/retry.js';

/** GitHub keeps deliveries for three days. */
const WINDOW = 3 * 24 * 60 * 60_000;
const MAX_DELIVERIES = 10_000;
/** Past this, the fault is not a missed delivery, and asking on every start would not mend it. */
const MAX_ATTEMPTS = 5;

/** Asks GitHub to send again each recent delivery that never got a 2xx, oldest first. Returns how many. */
export async function redeliverMissed(app: Probot): Promise<number> {
  const octokit = await app.auth();
  const deliveries = new Map<string, { id: number; attempts: number; arrived: boolean }>();
  let cursor: string | undefined;
  do {
    const { data, headers } = await withRetries(() =>
      octokit.rest.apps.listWebhookDeliveries({ per_page: 100, cursor }),
    );
    const recent = data.filter(({ delivered_at }) => Date.parse(delivered_at) > Date.now() - WINDOW);
    for (const { guid, id, status_code } of recent) {
      const delivery = deliveries.get(guid) ?? { id, attempts: 0, arrived: false };
      delivery.attempts += 1;
      // Probot answers 202 when a handler is still running, which leaves open whether the job was stored.
      delivery.arrived ||= status_code >= 200 && status_code < 300 && status_code !== 202;
      deliveries.set(guid, delivery);
    }
    const next = recent.length === data.length ? /<([^>]+)>; rel="next"/.exec(headers.link ?? '')?.[1] : undefined;
    cursor = (next && new URL(next).searchParams.get('cursor')) || undefined;
  } while (cursor && deliveries.size < MAX_DELIVERIES);

  const missed = [...deliveries.values()].filter(({ arrived, attempts }) => !arrived && attempts < MAX_ATTEMPTS);
  for (const { id } of missed.toReversed()) {
    await withRetries(() => octokit.rest.apps.redeliverWebhookDelivery({ delivery_id: id }));
  }
  return missed.length;
}
