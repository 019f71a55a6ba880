import type { IncomingMessage } from 'node:http';
import type { RepositoryRecord, State, Token } from './state.js';

export interface Reply {
  status: number;
  /** JSON, or a Buffer that is sent as it is. */
  body?: unknown;
  headers?: Record<string, string>;
}

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: string[],
  ) {
    super(message);
  }
}

export function unprocessable(...errors: string[]): Refusal {
  return new Refusal(422, 'Unprocessable Entity', errors);
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, 'Not Found');
  return value;
}

/** A request that has passed authentication and validation against the OpenAPI description. */
export interface Call<Body = unknown> {
  state: State;
  url: URL;
  accept: string;
  params: Record<string, string>;
  body: Body;
}

export interface RepositoryCall<Body = unknown> extends Call<Body> {
  repository: RepositoryRecord;
  token: Token;
}

export type Permission = `${string}:${'read' | 'write'}`;

export type Route =
  | { auth: 'app' | 'none'; handle(call: Call<never>): Reply }
  | { auth: 'installation'; handle(call: Call<never> & { token: Token }): Reply }
  | { auth: 'repository'; needs: Permission; handle(call: RepositoryCall<never>): Reply };

/** Routes by OpenAPI operation id. Their methods, paths and schemas come from the description. */
export type Routes = Record<string, Route>;

export function needs<Body>(permission: Permission, handle: (call: RepositoryCall<Body>) => Reply): Route {
  return { auth: 'repository', needs: permission, handle };
}

export const ok = (body: unknown): Reply => ({ status: 200, body });
export const created = (body: unknown): Reply => ({ status: 201, body });

export function pageSize(url: URL): number {
  return Math.min(Number(url.searchParams.get('per_page') ?? 30), 100);
}

export function nextLink(url: URL, parameter: string, value: number): Record<string, string> {
  const next = new URL(url);
  next.searchParams.set(parameter, String(value));
  return { link: `<${next}>; rel="next"` };
}

/** One page of a list, wrapped with its total under `key` where GitHub does so. */
export function paged(url: URL, items: unknown[], key?: string): Reply {
  const size = pageSize(url);
  const page = Number(url.searchParams.get('page') ?? 1);
  const slice = items.slice((page - 1) * size, page * size);
  return {
    status: 200,
    body: key ? { total_count: items.length, [key]: slice } : slice,
    headers: page * size < items.length ? nextLink(url, 'page', page + 1) : {},
  };
}

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of request) chunks.push(chunk);
  return Buffer.concat(chunks);
}
