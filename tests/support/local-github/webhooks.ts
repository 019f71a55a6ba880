import { createHmac, randomUUID } from 'node:crypto';

export interface WebhookEvent {
  /** The `X-GitHub-Delivery` header, which redeliveries repeat. */
  guid: string;
  name: string;
  payload: { action?: string; installation?: { id: number }; repository?: { id: number } } & Record<string, unknown>;
}

export interface Delivery {
  id: number;
  event: WebhookEvent;
  redelivery: boolean;
  deliveredAt: string;
  milliseconds: number;
  /** Zero if there was no answer in time. */
  status: number;
}

const ANSWER_WITHIN_MS = 10_000;

export class Webhooks {
  /** Where the App listens. Until it is set, every delivery fails. */
  url?: string;
  readonly deliveries: Delivery[] = [];
  private captured?: WebhookEvent[];
  private readonly inFlight = new Set<Promise<unknown>>();

  constructor(private readonly secret: string) {}

  async emit(name: string, payload: WebhookEvent['payload']): Promise<void> {
    const event = { guid: randomUUID(), name, payload };
    if (this.captured) this.captured.push(event);
    else await this.deliver(event);
  }

  /** Returns the events that `act` causes without sending them, for a test to drop, repeat or reorder. */
  async capture(act: () => unknown): Promise<WebhookEvent[]> {
    const events: WebhookEvent[] = [];
    this.captured = events;
    try {
      await act();
    } finally {
      this.captured = undefined;
    }
    return events;
  }

  async deliver(event: WebhookEvent, { secret = this.secret, redelivery = false } = {}): Promise<Delivery> {
    const deliveredAt = new Date().toISOString();
    const started = performance.now();
    const answer = this.post(event, secret);
    this.inFlight.add(answer);
    const status = await answer;
    this.inFlight.delete(answer);
    const milliseconds = performance.now() - started;
    const delivery = { id: this.deliveries.length + 1, event, redelivery, deliveredAt, milliseconds, status };
    this.deliveries.push(delivery);
    return delivery;
  }

  /** Waits for deliveries that the App's own requests set off. */
  async settled(): Promise<void> {
    await Promise.all(this.inFlight);
  }

  private async post(event: WebhookEvent, secret: string): Promise<number> {
    if (!this.url) return 0;
    const body = JSON.stringify(event.payload);
    const headers = {
      'content-type': 'application/json',
      'x-github-event': event.name,
      'x-github-delivery': event.guid,
      'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    };
    try {
      const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
      const response = await fetch(this.url, { method: 'POST', headers, body, signal });
      await response.arrayBuffer();
      return response.status;
    } catch {
      return 0;
    }
  }
}
