export interface NewJob {
  /** A job whose id was seen in the last three days is ignored. */
  id: string;
  /** Jobs with one key never run at once. */
  key: string;
  /** Tenants take turns, however many jobs each has waiting. */
  tenant: string;
  /** A newer job with the same key and this same value replaces waiting ones and aborts the running one. */
  supersedes?: string;
  /** Stored as JSON. */
  payload: unknown;
}

export interface JobContext {
  signal: AbortSignal;
  /** Starts at 1. */
  attempt: number;
  /** False once the job is superseded or another worker has taken it over. */
  stillOwner(): Promise<boolean>;
}

export interface JobHandler {
  run(payload: unknown, context: JobContext): Promise<void>;
  /** Called when retries have run out, and again until it succeeds. */
  giveUp(payload: unknown, error: Error): Promise<void>;
  /** Milliseconds to wait, `never` if a retry cannot help, or nothing for the usual back-off. */
  retryDelay(error: unknown): number | 'never' | undefined;
}
