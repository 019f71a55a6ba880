import { spawn } from 'node:child_process';
import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { GIT_ENV } from './bare-repository.js';
import type { Reply } from './http.js';
import type { RepositoryRecord } from './state.js';

/** Only fetching is served: `/owner/name.git/info/refs` and `/owner/name.git/git-upload-pack`. */
export const GIT_PATH = /^\/([^/]+)\/([^/]+?)(?:\.git)?(\/info\/refs|\/git-upload-pack)$/;

export function gitPassword(authorization = ''): string | undefined {
  const credentials = Buffer.from(authorization.replace(/^basic /i, ''), 'base64').toString();
  return /^x-access-token:(.+)$/.exec(credentials)?.[1];
}

export async function serveGit(
  repository: RepositoryRecord,
  request: IncomingMessage,
  url: URL,
  body: Buffer,
): Promise<Reply> {
  const backend = spawn('git', ['http-backend'], {
    stdio: ['pipe', 'pipe', 'ignore'],
    env: {
      ...GIT_ENV,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROJECT_ROOT: repository.git.folder,
      GIT_PROTOCOL: request.headers['git-protocol']?.toString(),
      PATH_INFO: GIT_PATH.exec(url.pathname)?.[3],
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
    },
  });
  // The backend may answer without reading its input.
  backend.stdin.on('error', () => {}).end(body);
  const output = await buffer(backend.stdout);
  const split = output.indexOf('\r\n\r\n');
  const lines = output.subarray(0, split).toString().toLowerCase().split('\r\n');
  const { status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
  return { status: Number.parseInt(status, 10), headers, body: output.subarray(split + 4) };
}
