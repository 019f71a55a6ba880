import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chmod, readFile, writeFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve as absolute } from 'node:path';
import { Octokit } from '@octokit/rest';
import type { Logger } from 'pino';
import { parse } from 'yaml';
import { listen, pathOf, send } from './http.js';
import { registeredPage, registrationPage } from './registration-pages.js';
import { ENV_FILE, type Settings } from './settings.js';

type Variables = Record<'APP_ID' | 'PRIVATE_KEY' | 'WEBHOOK_SECRET', string>;

/** The paths are those of Probot's own set-up. */
const START_PATHS = ['/', '/probot'];
const CALLBACK_PATH = '/probot/setup';
const HTML = 'text/html; charset=utf-8';

/** Serves GitHub's manifest flow until an App is registered. Saves its credentials, and returns them. */
export async function register(settings: Settings, log: Logger): Promise<Variables> {
  const template = parse(await readFile(new URL('../../app.yml', import.meta.url), 'utf8'));
  const state = randomUUID();
  let finish = (_: Variables): void => {};
  const registered = new Promise<Variables>((resolve) => {
    finish = resolve;
  });

  function offer(request: IncomingMessage, response: ServerResponse): true {
    const here = `${request.headers['x-forwarded-proto'] === 'https' ? 'https' : 'http'}://${request.headers.host}`;
    const publicUrl = settings.publicUrl ?? here;
    const webhookUrl = publicUrl + settings.webhookPath;
    const manifest = {
      url: publicUrl,
      ...template,
      hook_attributes: { url: webhookUrl },
      redirect_url: here + CALLBACK_PATH,
    };
    const owner = process.env.GH_ORG ? `/organizations/${encodeURIComponent(process.env.GH_ORG)}` : '';
    const action = `${settings.githubOrigin}${owner}/settings/apps/new?state=${state}`;
    return send(response, 200, registrationPage(action, manifest, webhookUrl), HTML);
  }

  async function complete(request: IncomingMessage, response: ServerResponse): Promise<true> {
    const query = new URLSearchParams(request.url?.split('?')[1]);
    const code = query.get('code');
    if (!code || query.get('state') !== state) return send(response, 400, 'This registration did not start here.\n');
    const { data } = await new Octokit({ baseUrl: settings.apiUrl }).rest.apps.createFromManifest({ code });
    const variables = {
      APP_ID: String(data.id),
      PRIVATE_KEY: btoa(data.pem),
      WEBHOOK_SECRET: data.webhook_secret ?? '',
    };
    await save(variables);
    const installUrl = `${data.html_url}/installations/new`;
    console.log(`\nRegistered. The credentials are in ${absolute(ENV_FILE)}.\nNext, install the App: ${installUrl}\n`);
    void once(response, 'close').then(() => finish(variables));
    return send(response.setHeader('connection', 'close'), 200, registeredPage(installUrl), HTML);
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    const path = pathOf(request);
    if (START_PATHS.includes(path)) return offer(request, response);
    if (path === CALLBACK_PATH) return complete(request, response);
    if (path === '/healthz' || path === '/ping') return send(response, 200, 'ok\n');
    return send(response, 503, 'No GitHub App is registered yet. Open / to register one.\n');
  }

  const listener = await listen(settings.host, settings.port, [handle], log);
  console.log(instructions(listener.url, settings));
  const variables = await registered;
  await listener.close();
  return variables;
}

function instructions(url: string, { publicUrl, webhookPath }: Settings): string {
  const reach = publicUrl
    ? `GitHub will send webhooks to ${publicUrl}${webhookPath}.`
    : `GitHub must be able to reach ${webhookPath} on this server. If it is behind a tunnel or a\n` +
      'proxy, first start again with WIRECHECK_PUBLIC_URL set to its public address.';
  return `
wirecheck has no GitHub App yet. To register one, open ${url}

${reach}

If you have an App, set APP_ID, PRIVATE_KEY and WEBHOOK_SECRET, or put them in ${ENV_FILE}.
To see a review without GitHub, run \`npm run demo\` in a checkout.
`;
}

/** Keeps the file's other lines. */
async function save(variables: Variables): Promise<void> {
  const existing = await readFile(ENV_FILE, 'utf8').catch(() => '');
  const kept = existing.split('\n').filter((line) => !Object.hasOwn(variables, line.split('=')[0]?.trim() ?? ''));
  const added = Object.entries(variables).map(([name, value]) => `${name}="${value}"`);
  if (existing) await chmod(ENV_FILE, 0o600);
  await writeFile(ENV_FILE, `${[...kept, ...added].join('\n').trimStart()}\n`, { mode: 0o600 });
}
