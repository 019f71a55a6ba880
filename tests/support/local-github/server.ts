import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { authorise, checkAppJwt, liveToken } from './auth.js';
import { faultReply } from './faults.js';
import { found, ok, Refusal, type Reply, type Routes, readBody } from './http.js';
import { loadOperations, type Operation } from './openapi.js';
import { appRoutes } from './routes/apps.js';
import { checkRoutes } from './routes/checks.js';
import { commentRoutes } from './routes/comments.js';
import { pullRoutes } from './routes/pulls.js';
import { repositoryRoutes } from './routes/repositories.js';
import { reviewRoutes } from './routes/reviews.js';
import { GIT_PATH, gitPassword, serveGit } from './smart-http.js';
import type { LoggedRequest, State, Token } from './state.js';

const ROUTES: Routes = {
  ...appRoutes,
  ...checkRoutes,
  ...commentRoutes,
  ...pullRoutes,
  ...repositoryRoutes,
  ...reviewRoutes,
};
const REST_PREFIX = '/api/v3';

// Loaded now: in the middle of a request, it could block a webhook past its ten seconds on a busy machine.
const OPERATIONS = loadOperations(Object.keys(ROUTES));

interface Exchange {
  state: State;
  request: IncomingMessage;
  url: URL;
  bytes: Buffer;
  log: LoggedRequest;
}

/** Serves the paths of GitHub Enterprise Server, which is how a client is pointed at another host. */
export async function respond(state: State, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = new URL(request.url ?? '/', state.url);
  const log: LoggedRequest = { operation: 'unknown', method: request.method ?? '', path: url.pathname, status: 0 };
  let reply: Reply;
  try {
    const handle = dispatch({ state, request, url, log, bytes: await readBody(request) });
    const fault = await state.faults.take(log.operation);
    if (fault?.kind === 'error-after') await handle();
    reply = fault ? faultReply(fault) : await handle();
  } catch (error) {
    const { status, message, errors } = error instanceof Refusal ? error : new Refusal(500, String(error));
    if (request.complete) log.refusal = [message, ...(errors ?? [])].join(': ');
    reply = { status, body: { message, errors, status: String(status) } };
  }
  state.requests.push({ ...log, status: reply.status });
  const raw = Buffer.isBuffer(reply.body) ? reply.body : undefined;
  response.writeHead(reply.status, {
    'content-type': raw ? 'application/vnd.github.raw; charset=utf-8' : 'application/json; charset=utf-8',
    ...(log.token && rateLimitHeaders(log.token, log.operation)),
    ...reply.headers,
  });
  response.end(raw ?? JSON.stringify(reply.body));
}

function rateLimitHeaders({ installation }: Token, operation: string) {
  return {
    'x-ratelimit-limit': '5000',
    'x-ratelimit-remaining': String(installation.requestsLeft),
    'x-ratelimit-reset': String(Math.ceil(Date.now() / 3_600_000) * 3600),
    'x-ratelimit-resource': operation === 'graphql' ? 'graphql' : 'core',
  };
}

/** Names the operation in the log, and returns what carries it out. */
function dispatch(exchange: Exchange): () => Reply | Promise<Reply> {
  const { url, log } = exchange;
  if (url.pathname.startsWith(`${REST_PREFIX}/`)) {
    for (const operation of OPERATIONS) {
      const params = operation.match(log.method, url.pathname.slice(REST_PREFIX.length));
      if (!params) continue;
      log.operation = operation.id;
      return () => rest(exchange, operation, params);
    }
  } else if (url.pathname === '/api/graphql') {
    log.operation = 'graphql';
    return () => graphql(exchange);
  } else if (GIT_PATH.test(url.pathname)) {
    log.operation = 'git';
    return () => git(exchange);
  } else if (log.method === 'POST' && url.pathname.endsWith('/settings/apps/new')) {
    log.operation = 'register';
    return () => register(exchange);
  }
  throw new Refusal(404, `${log.method} ${url.pathname} is not simulated`);
}

function spendRequest({ state, request, log }: Exchange): Token {
  log.token = liveToken(state, request.headers.authorization?.replace(/^(token|bearer) /i, ''));
  if (log.token.installation.requestsLeft === 0) throw new Refusal(403, 'API rate limit exceeded for installation.');
  log.token.installation.requestsLeft--;
  return log.token;
}

function json({ bytes, log }: Exchange): never {
  try {
    log.body = JSON.parse(bytes.toString() || '{}');
  } catch {
    throw new Refusal(400, 'Problems parsing JSON');
  }
  return log.body as never;
}

function rest(exchange: Exchange, operation: Operation, params: Record<string, string>): Reply {
  const { state, request, url } = exchange;
  const route = found(ROUTES[operation.id]);
  const call = { state, url, params, accept: request.headers.accept ?? '', body: json(exchange) };
  operation.validate(params, url.searchParams, call.body);
  if (route.auth === 'installation') return route.handle({ ...call, token: spendRequest(exchange) });
  if (route.auth === 'repository') {
    const token = spendRequest(exchange);
    const repository = found(state.findRepository(params.owner, params.repo));
    authorise(token, repository, route.needs);
    return route.handle({ ...call, token, repository });
  }
  if (route.auth === 'app') checkAppJwt(state, request.headers.authorization);
  return route.handle(call);
}

async function graphql(exchange: Exchange): Promise<Reply> {
  const token = spendRequest(exchange);
  const { executeGraphql } = await import('./graphql.js');
  const result = await executeGraphql(exchange.state, token, json(exchange));
  exchange.log.refusal = result.errors?.map(({ message }) => message).join('; ');
  return ok(result);
}

function git({ state, request, url, bytes, log }: Exchange): Reply | Promise<Reply> {
  const [, owner, name] = GIT_PATH.exec(url.pathname) ?? [];
  const repository = found(state.findRepository(owner, name));
  const { authorization } = request.headers;
  if (authorization) {
    log.token = liveToken(state, gitPassword(authorization));
    authorise(log.token, repository, 'contents:read');
  } else if (repository.private) {
    return { status: 401, headers: { 'www-authenticate': 'Basic realm="GitHub"' } };
  }
  return serveGit(repository, request, url, bytes);
}

/** The page on which a person confirms an App's manifest. Here they confirm at once. */
function register({ state, url, bytes, log }: Exchange): Reply {
  const manifest = JSON.parse(new URLSearchParams(bytes.toString()).get('manifest') ?? '{}');
  log.body = manifest;
  if (!manifest.url || !manifest.hook_attributes?.url) throw new Refusal(422, 'A manifest needs a url and a hook url');
  const code = randomUUID();
  state.manifests.set(code, manifest);
  const location = new URL(manifest.redirect_url);
  location.search = new URLSearchParams([['code', code], ...url.searchParams]).toString();
  return { status: 302, headers: { location: location.href } };
}
