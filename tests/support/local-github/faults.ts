import type { Reply } from './http.js';

/** `error-after` answers 502 although the request took effect. The others take no effect. */
export type FaultKind = 'error-before' | 'error-after' | 'primary-limit' | 'secondary-limit' | 'refusal';

export interface Fault {
  kind: FaultKind;
  /** An OpenAPI operation id such as `pulls/create-review`, or `graphql`, or `git`. Any, if absent. */
  operation?: string | RegExp;
  /** Once, if absent. */
  times?: number;
  /** How long a rate limit asks the client to wait. */
  seconds?: number;
  when?: () => boolean;
}

interface Gate {
  operation: string;
  arrive(): void;
  released: Promise<void>;
}

export class Faults {
  readonly injected: { kind: FaultKind; operation: string }[] = [];
  private planned: (Fault & { times: number })[] = [];
  private readonly gates: Gate[] = [];

  add(fault: Fault): void {
    this.planned.push({ times: 1, ...fault });
  }

  clear(): void {
    this.planned = [];
  }

  /** Holds the next such request, before it takes effect, until `release` is called. */
  hold(operation: string): { arrived: Promise<void>; release(): void } {
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const arrived = new Promise<void>((arrive) => this.gates.push({ operation, arrive, released }));
    return { arrived, release };
  }

  async take(operation: string): Promise<Fault | undefined> {
    const gate = this.gates.find((candidate) => candidate.operation === operation);
    if (gate) {
      this.gates.splice(this.gates.indexOf(gate), 1);
      gate.arrive();
      await gate.released;
    }
    const fault = this.planned.find(
      ({ times, operation: wanted = /./, when }) =>
        times > 0 && (typeof wanted === 'string' ? wanted === operation : wanted.test(operation)) && (when?.() ?? true),
    );
    if (fault) {
      fault.times--;
      this.injected.push({ kind: fault.kind, operation });
    }
    return fault;
  }
}

export function faultReply({ kind, seconds = 1 }: Fault): Reply {
  if (kind === 'primary-limit') {
    const reset = String(Math.ceil(Date.now() / 1000) + seconds);
    const headers = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset };
    return { status: 403, headers, body: { message: 'API rate limit exceeded for installation.' } };
  }
  if (kind === 'secondary-limit') {
    const headers = { 'retry-after': String(seconds) };
    return { status: 403, headers, body: { message: 'You have exceeded a secondary rate limit.' } };
  }
  if (kind === 'refusal') return { status: 422, body: { message: 'Unprocessable Entity' } };
  return { status: 502, body: { message: 'Server Error' } };
}
