import { AsyncLocalStorage } from 'node:async_hooks';
import { type DestinationStream, type Logger, pino } from 'pino';

const SECRET_SHAPES = [
  /\bgh[opsur]_[\w.-]+/g,
  /\beyJ[\w-]+\.[\w-]+\.[\w-]+/g,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[^"-]*/g,
  /(?<=authorization\W{1,6}basic )[\w+/=]+/gi,
  /(?<=:\/\/)[^\s"/@]*:[^\s"/@]*(?=@)/g,
];

const deliveries = new AsyncLocalStorage<string | undefined>();

/** Everything that is logged during `work` carries the delivery's id. */
export function duringDelivery<T>(delivery: string | undefined, work: () => T): T {
  return deliveries.run(delivery, work);
}

export function currentDelivery(): string | undefined {
  return deliveries.getStore();
}

/** Errors from Octokit hold the whole request and webhook, which are left out. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name: type, message, stack, cause } = error;
  const status = 'status' in error ? error.status : undefined;
  return { type, message, stack, status, cause: cause === undefined ? undefined : String(cause) };
}

/** One JSON object a line. Nothing should hand it a secret, and whatever looks like one is removed all the same. */
export function createLog(level: string, destination?: DestinationStream): Logger {
  const options = {
    level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string): object => ({ level: label }) },
    mixin: (): object => ({ delivery: currentDelivery() }),
    serializers: { err: describeError, event: (event: { name?: string }): unknown => event.name },
    hooks: {
      streamWrite: (line: string): string =>
        SECRET_SHAPES.reduce((text, shape) => text.replace(shape, '[secret]'), line),
    },
  };
  return pino(options, destination);
}
