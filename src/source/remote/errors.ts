/** Trying again cannot help: a limit was passed, or the commits cannot be compared. */
export class PermanentError extends Error {
  readonly permanent = true;
}

/** The host failed or refused. The clone is not at fault. */
export class RemoteError extends Error {}

/** Git failed on this disk, so the clone may be damaged. */
export class CloneError extends Error {}
