import { randomBytes } from 'node:crypto';
import { grants, reaches } from '../auth.js';
import { type Call, created, found, nextLink, ok, paged, pageSize, Refusal, type Routes } from '../http.js';
import type { Permissions } from '../state.js';
import { appView, installationView, repositoryView } from '../views.js';
import type { Delivery } from '../webhooks.js';

const TOKEN_LIFE_MS = 3_600_000;

function createToken(call: Call<{ permissions?: Permissions; repositories?: string[]; repository_ids?: number[] }>) {
  const { state, params, body } = call;
  const installation = found(
    state.installations.find(({ id, status }) => id === Number(params.installation_id) && status !== 'deleted'),
  );
  if (installation.status === 'suspended') throw new Refusal(403, 'This installation has been suspended');
  const permissions: Permissions = { ...(body.permissions ?? installation.permissions), metadata: 'read' };
  if (!Object.entries(permissions).every(([name, level]) => grants(installation.permissions, `${name}:${level}`))) {
    throw new Refusal(422, 'The permissions requested are not granted to this installation.');
  }
  const wanted = [...(body.repositories ?? []), ...(body.repository_ids ?? [])].map((key) => {
    const repository = state.repositories.find(
      (one) => one.installation === installation && [one.id, one.name].includes(key),
    );
    if (!repository) throw new Refusal(422, 'There is at least one repository that is not accessible.');
    return repository.id;
  });
  // The long token format, which breaks code that assumes 40 characters.
  const token = `ghs_${state.app.id}_${[24, 90, 40].map((size) => randomBytes(size).toString('base64url')).join('.')}`;
  const expiresAt = Date.now() + TOKEN_LIFE_MS;
  state.tokens.set(token, { installation, permissions, expiresAt, repositoryIds: wanted.length ? wanted : undefined });
  return created({
    token,
    permissions,
    expires_at: new Date(expiresAt).toISOString(),
    repository_selection: wanted.length ? 'selected' : 'all',
  });
}

function succeeded({ status }: Delivery): boolean {
  return status >= 200 && status < 400;
}

function deliveryView(delivery: Delivery) {
  const { id, event, redelivery, status } = delivery;
  return {
    id,
    guid: event.guid,
    delivered_at: delivery.deliveredAt,
    redelivery,
    duration: delivery.milliseconds / 1000,
    status: succeeded(delivery) ? 'OK' : status ? `Invalid HTTP Response: ${status}` : 'failed to connect to host',
    status_code: status,
    event: event.name,
    action: event.payload.action ?? null,
    installation_id: event.payload.installation?.id ?? null,
    repository_id: event.payload.repository?.id ?? null,
  };
}

function listDeliveries({ state, url }: Call) {
  const cursor = Number(url.searchParams.get('cursor') ?? Number.POSITIVE_INFINITY);
  const status = url.searchParams.get('status');
  const deliveries = state.webhooks.deliveries
    .filter((delivery) => delivery.id <= cursor && (!status || succeeded(delivery) === (status === 'success')))
    .reverse();
  const next = deliveries[pageSize(url)];
  return {
    ...ok(deliveries.slice(0, pageSize(url)).map(deliveryView)),
    headers: next && nextLink(url, 'cursor', next.id),
  };
}

function redeliver({ state, params }: Call) {
  const { event } = found(state.webhooks.deliveries.find(({ id }) => id === Number(params.delivery_id)));
  void state.webhooks.deliver(event, { redelivery: true });
  return { status: 202, body: {} };
}

function convertManifest({ state, params: { code = '' } }: Call) {
  found(state.manifests.get(code));
  state.manifests.delete(code);
  const secrets = { pem: state.app.privateKey, webhook_secret: state.app.webhookSecret };
  return created({
    ...appView(state),
    ...secrets,
    client_id: 'Iv1.local',
    client_secret: randomBytes(20).toString('hex'),
  });
}

export const appRoutes: Routes = {
  'apps/get-authenticated': { auth: 'app', handle: ({ state }) => ok(appView(state)) },
  'apps/create-installation-access-token': { auth: 'app', handle: createToken },
  'apps/list-webhook-deliveries': { auth: 'app', handle: listDeliveries },
  'apps/redeliver-webhook-delivery': { auth: 'app', handle: redeliver },
  'apps/create-from-manifest': { auth: 'none', handle: convertManifest },
  'apps/list-installations': {
    auth: 'app',
    handle: ({ state, url }) =>
      paged(
        url,
        state.installations.filter(({ status }) => status !== 'deleted').map((one) => installationView(state, one)),
      ),
  },
  'apps/list-repos-accessible-to-installation': {
    auth: 'installation',
    handle: ({ state, url, token }) =>
      paged(
        url,
        state.repositories.filter((one) => reaches(token, one)).map((one) => repositoryView(state, one)),
        'repositories',
      ),
  },
};
