import { verify } from 'node:crypto';
import { type Permission, Refusal } from './http.js';
import type { Permissions, RepositoryRecord, State, Token } from './state.js';

const MAX_JWT_SECONDS = 600;

export function checkAppJwt(state: State, authorization = ''): void {
  const [, header = '', payload = '', signature = ''] =
    /^bearer ([\w-]+)\.([\w-]+)\.([\w-]+)$/i.exec(authorization) ?? [];
  const signed = Buffer.from(`${header}.${payload}`);
  if (!verify('RSA-SHA256', signed, state.app.publicKey, Buffer.from(signature, 'base64url'))) {
    throw new Refusal(401, 'A JSON web token could not be decoded');
  }
  const { iss, exp } = JSON.parse(Buffer.from(payload, 'base64url').toString());
  const secondsLeft = exp - Date.now() / 1000;
  if (String(iss) !== String(state.app.id)) throw new Refusal(401, 'The issuer is not this App');
  if (!(secondsLeft > 0 && secondsLeft <= MAX_JWT_SECONDS))
    throw new Refusal(401, 'The expiry is not within 10 minutes');
}

export function liveToken(state: State, secret = ''): Token {
  const token = state.tokens.get(secret);
  if (!token || token.expiresAt <= Date.now() || token.installation.status === 'deleted') {
    throw new Refusal(401, 'Bad credentials');
  }
  if (token.installation.status === 'suspended') throw new Refusal(403, 'This installation has been suspended');
  return token;
}

export function grants(permissions: Permissions, permission: Permission): boolean {
  const [name = '', level] = permission.split(':');
  return permissions[name] === 'write' || permissions[name] === level;
}

export function reaches(token: Token, repository: RepositoryRecord): boolean {
  return repository.installation === token.installation && (token.repositoryIds?.includes(repository.id) ?? true);
}

/** Anyone may read a public repository. A private one that a token does not reach seems not to exist. */
export function authorise(token: Token, repository: RepositoryRecord, permission: Permission): void {
  const reached = reaches(token, repository);
  if (reached && grants(token.permissions, permission)) return;
  if (!repository.private && permission.endsWith(':read')) return;
  if (!reached && repository.private) throw new Refusal(404, 'Not Found');
  throw new Refusal(403, 'Resource not accessible by integration');
}
