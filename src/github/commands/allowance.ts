export const COMMAND_LIMIT = { commands: 10, minutes: 10 };

const MAX_PEOPLE = 50_000;

/** Counts each person's commands in a repository before they are queued, so that a flood costs no work. */
export class Allowance {
  /** In order of their start, so the expired ones come first. */
  readonly #windows = new Map<string, { ends: number; requests: string[] }>();

  /** Only the first command past the limit gets a `warn`. A redelivered request gets the same answer again. */
  take(person: string, request: string, now: number = Date.now()): 'allow' | 'warn' | 'drop' {
    for (const [key, { ends }] of this.#windows) {
      if (ends > now && this.#windows.size < MAX_PEOPLE) break;
      this.#windows.delete(key);
    }
    const window = this.#windows.get(person) ?? { ends: now + COMMAND_LIMIT.minutes * 60_000, requests: [] };
    this.#windows.set(person, window);
    const { requests } = window;
    if (!requests.includes(request) && requests.length <= COMMAND_LIMIT.commands) requests.push(request);
    const position = requests.indexOf(request);
    if (position === -1) return 'drop';
    return position < COMMAND_LIMIT.commands ? 'allow' : 'warn';
  }
}
