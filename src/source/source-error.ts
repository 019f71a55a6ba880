/** A folder, repository or revision that cannot be read. The message is meant for the user. */
export class SourceError extends Error {
  override readonly name = 'SourceError';
}
