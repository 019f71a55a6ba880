import { generateKeyPairSync, randomBytes } from 'node:crypto';
import type { BareRepository } from './bare-repository.js';
import type { Side } from './diff.js';
import { Faults } from './faults.js';
import { Webhooks } from './webhooks.js';

export type Permissions = Record<string, 'read' | 'write'>;
export type Role = 'admin' | 'maintain' | 'write' | 'triage' | 'read';

export interface Installation {
  id: number;
  account: string;
  permissions: Permissions;
  status: 'active' | 'suspended' | 'deleted';
  requestsLeft: number;
}

export interface Token {
  installation: Installation;
  permissions: Permissions;
  /** Absent when the token reaches all of the installation's repositories. */
  repositoryIds?: number[];
  expiresAt: number;
}

export interface RepositoryRecord {
  id: number;
  owner: string;
  name: string;
  private: boolean;
  git: BareRepository;
  parent?: RepositoryRecord;
  /** Absent where the App is not installed, as on most forks. */
  installation?: Installation;
  collaborators: Map<string, Role>;
  protectedBranches: Set<string>;
  pulls: PullRecord[];
  checkRuns: CheckRun[];
}

export interface PullRecord {
  id: number;
  number: number;
  repository: RepositoryRecord;
  title: string;
  body: string;
  author: string;
  state: 'open' | 'closed';
  merged: boolean;
  draft: boolean;
  locked: boolean;
  updatedAt: string;
  /** `sha` is a snapshot: it does not follow the branch. */
  base: { ref: string; sha: string };
  head: { repository: RepositoryRecord; ref: string; sha: string };
  comments: IssueComment[];
  reviews: Review[];
  reviewComments: ReviewComment[];
}

export interface IssueComment {
  id: number;
  author: string;
  body: string;
  createdAt: string;
  updatedAt: string;
  edits: number;
  minimized: boolean;
  reactions: { id: number; author: string; content: string }[];
}

export interface Review {
  id: number;
  author: string;
  body: string;
  state: 'PENDING' | 'COMMENTED' | 'APPROVED' | 'CHANGES_REQUESTED';
  commit: string;
}

/** A comment without `replyTo` starts a thread, and holds the thread's state. */
export interface ReviewComment extends IssueComment {
  reviewId: number;
  commit: string;
  path: string;
  side: Side;
  /** Follows pushes. Absent on a comment about a whole file. */
  line?: number;
  startLine?: number;
  originalLine?: number;
  outdated: boolean;
  replyTo?: number;
  resolvedBy?: string;
}

export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  end_column?: number;
  annotation_level: 'notice' | 'warning' | 'failure';
  message: string;
  title?: string;
  raw_details?: string;
}

export interface CheckRun {
  id: number;
  name: string;
  head_sha: string;
  status: 'queued' | 'in_progress' | 'completed';
  conclusion: string | null;
  external_id: string;
  details_url?: string;
  started_at: string;
  completed_at: string | null;
  output: { title?: string; summary?: string; text?: string };
  annotations: Annotation[];
  actions: { label: string; description: string; identifier: string }[];
}

export interface LoggedRequest {
  /** An OpenAPI operation id such as `checks/create`, or `graphql`, or `git`. */
  operation: string;
  method: string;
  path: string;
  status: number;
  body?: unknown;
  /** Why it was refused. Absent for a success and for an injected fault. */
  refusal?: string;
  token?: Token;
}

let keys: { publicKey: string; privateKey: string } | undefined;

function appKeys() {
  keys ??= generateKeyPairSync('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs1', format: 'pem' },
  });
  return keys;
}

export class State {
  url = '';
  readonly app;
  readonly installations: Installation[] = [];
  readonly repositories: RepositoryRecord[] = [];
  readonly tokens = new Map<string, Token>();
  readonly manifests = new Map<string, Record<string, unknown>>();
  readonly requests: LoggedRequest[] = [];
  readonly faults = new Faults();
  readonly webhooks;
  private lastId = 1000;

  constructor(
    readonly folder: string,
    slug: string,
    permissions: Permissions,
  ) {
    const webhookSecret = randomBytes(20).toString('hex');
    this.app = { id: 4242, slug, login: `${slug}[bot]`, permissions, webhookSecret, ...appKeys() };
    this.webhooks = new Webhooks(webhookSecret);
  }

  nextId(): number {
    return ++this.lastId;
  }

  findRepository(owner = '', name = ''): RepositoryRecord | undefined {
    const wanted = `${owner}/${name}`.toLowerCase();
    return this.repositories.find((repository) => fullName(repository).toLowerCase() === wanted);
  }

  newComment(author: string, body: string): IssueComment {
    const createdAt = now();
    return {
      id: this.nextId(),
      author,
      body,
      createdAt,
      updatedAt: createdAt,
      edits: 0,
      minimized: false,
      reactions: [],
    };
  }
}

export function fullName(repository: RepositoryRecord): string {
  return `${repository.owner}/${repository.name}`;
}

/** GitHub's timestamps have whole seconds. */
export function now(): string {
  return new Date().toISOString().replace(/\.\d+Z$/, 'Z');
}
