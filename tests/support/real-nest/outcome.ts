export interface Outcome {
  /** `boots`, or the first line of the error. */
  verdict: string;
  /** For a project that boots: the first line of the error from building a request-scoped provider. */
  firstUse?: string;
}

export const HANGS = 'The app never finishes starting.';

/** The first line of an error, without the names that Nest makes up anew on each run. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return (message.split('\n')[0] ?? '')
    .replace(/\[[0-9a-f]{21}\]/g, '[id]')
    .replace(/\(UUID: [0-9a-f]{21}\)/g, '[id]')
    .replace(/\b[0-9a-f]{21}\b/g, '<mixin>')
    .trim();
}
