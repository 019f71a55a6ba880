import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Files } from './bare-repository.js';
import { MAINTAINER, Repository } from './driver/repository.js';
import { respond } from './server.js';
import { type Installation, type LoggedRequest, type Permissions, State } from './state.js';
import { installationView, userView } from './views.js';

export type { Files } from './bare-repository.js';
export type { PullRequest } from './driver/pull-request.js';
export { AUTHOR, MAINTAINER, type MergeGroup, type Repository } from './driver/repository.js';
export { waitFor } from './driver/wait.js';
export type { CheckRun, IssueComment, ReviewComment } from './state.js';
export type { WebhookEvent } from './webhooks.js';

const DEFAULT_PERMISSIONS: Permissions = {
  checks: 'write',
  contents: 'write',
  issues: 'read',
  merge_queues: 'read',
  metadata: 'read',
  pull_requests: 'write',
};

/**
 * A GitHub on loopback, with one App registered.
 *
 *     const github = await LocalGitHub.start();
 *     // Start the App with `github.env`, and set `github.webhooks.url`.
 *     const pull = await github.createRepository('acme/shop', files).openPullRequest({ files: change });
 *     const check = await pull.waitForCheck();
 */
export class LocalGitHub {
  private constructor(
    readonly state: State,
    private readonly server: Server,
  ) {}

  static async start({ slug = 'wirecheck', permissions = DEFAULT_PERMISSIONS } = {}): Promise<LocalGitHub> {
    const state = new State(mkdtempSync(join(tmpdir(), 'local-github-')), slug, permissions);
    const server = createServer({ keepAliveTimeout: 120_000 }, (request, response) =>
      respond(state, request, response),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    state.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    return new LocalGitHub(state, server);
  }

  get url(): string {
    return this.state.url;
  }

  get apiUrl(): string {
    return `${this.url}/api/v3`;
  }

  get app() {
    return this.state.app;
  }

  get webhooks() {
    return this.state.webhooks;
  }

  get faults() {
    return this.state.faults;
  }

  get requests(): LoggedRequest[] {
    return this.state.requests;
  }

  /** The requests that GitHub would have refused. A well-behaved App leaves this empty. */
  get refused(): string[] {
    return this.requests.flatMap(({ operation, status, refusal }) =>
      refusal ? [`${operation} ${status}: ${refusal}`] : [],
    );
  }

  /** The variables that point the App at this GitHub. */
  get env() {
    return {
      APP_ID: String(this.app.id),
      PRIVATE_KEY: this.app.privateKey,
      WEBHOOK_SECRET: this.app.webhookSecret,
      GHE_HOST: new URL(this.url).host,
      GHE_PROTOCOL: 'http',
    };
  }

  /** The App's installation on an account, made on first use. */
  installation(account: string): Installation {
    const { installations } = this.state;
    let installation = installations.find((one) => one.account === account && one.status !== 'deleted');
    if (!installation) {
      const permissions = { ...this.app.permissions };
      installation = { id: this.state.nextId(), account, permissions, status: 'active', requestsLeft: 5000 };
      installations.push(installation);
    }
    return installation;
  }

  /** Creates `owner/name`, private unless told otherwise, with the App installed and `files` on `main`. */
  createRepository(fullName: string, files: Files = {}, options: { private?: boolean } = {}): Repository {
    const [owner = '', name = ''] = fullName.split('/');
    const fields = { owner, name, private: options.private ?? true, installation: this.installation(owner) };
    const repository = new Repository(this.state, fields);
    repository.git.commit('refs/heads/main', undefined, files, 'Start');
    return repository;
  }

  uninstall(account: string): Promise<void> {
    const installation = this.installation(account);
    installation.status = 'deleted';
    return this.emitInstallation('installation', installation, { action: 'deleted' });
  }

  /** Takes one repository out of its owner's installation. */
  removeFromInstallation({ record, fullName }: Repository): Promise<void> {
    record.installation = undefined;
    return this.emitInstallation('installation_repositories', this.installation(record.owner), {
      action: 'removed',
      repositories_added: [],
      repositories_removed: [{ id: record.id, name: record.name, full_name: fullName, private: record.private }],
    });
  }

  async stop(): Promise<void> {
    await this.webhooks.settled();
    this.server.close();
    this.server.closeAllConnections();
    rmSync(this.state.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private emitInstallation(name: string, installation: Installation, fields: object): Promise<void> {
    const view = installationView(this.state, installation);
    return this.webhooks.emit(name, { ...fields, installation: view, sender: userView(MAINTAINER) });
  }
}
