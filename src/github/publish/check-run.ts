import type { Finding } from '../../findings/finding.js';
import { clip } from '../../report/markdown/escape.js';
import { bySeverity } from '../../report/markdown/groups.js';
import { statusOf } from '../api/errors.js';
import type { Client } from '../api/installations.js';
import { writeOnce } from '../api/retry.js';
import { CHECK_NAME, FIX_ACTION } from '../check-identity.js';

/** GitHub allows 65,535 bytes. */
export const MAX_SUMMARY_BYTES = 65_000;
export const MAX_ANNOTATIONS = 500;
const ANNOTATIONS_PER_REQUEST = 50;
const LEVELS = { error: 'failure', warning: 'warning', info: 'notice' } as const;
const FIX_BUTTON = {
  label: 'Apply fixes',
  description: 'Commit the verified fixes to the branch',
  identifier: FIX_ACTION,
};

export interface Outcome {
  conclusion: 'success' | 'failure' | 'skipped' | 'cancelled';
  title: string;
  summary: string;
  findings?: Finding[];
  offerFix?: boolean;
}

interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  annotation_level: (typeof LEVELS)[keyof typeof LEVELS];
  title: string;
  message: string;
}

interface Run {
  id: number;
  status: string;
  head_sha: string;
  external_id: string | null;
  output: { annotations_count: number };
}

function annotation({ file, line, severity, rule, message, help }: Finding): Annotation {
  return {
    path: file,
    start_line: line,
    end_line: line,
    annotation_level: LEVELS[severity],
    title: clip(rule, 255),
    message: clip(help ? `${message}\n${help}` : message, 4000),
  };
}

export function ownRuns({ octokit, repo, app }: Client, sha: string): Promise<Run[]> {
  const query = { ...repo, ref: sha, check_name: CHECK_NAME, app_id: app.id, filter: 'all' as const, per_page: 100 };
  return octokit.paginate(octokit.rest.checks.listForRef, query);
}

/** The check of one pull request or merge group on one commit. All its state is read from GitHub. */
export class Check {
  constructor(
    private readonly client: Client,
    private readonly sha: string,
    private readonly externalId: string,
  ) {}

  /** Takes over the run that an interrupted job left in progress, or else starts one. Returns its id. */
  async start(): Promise<number> {
    const { octokit, repo } = this.client;
    const runs = await ownRuns(this.client, this.sha);
    const newest = Math.max(...runs.map(({ id }) => id));
    const open = runs.filter((run) => this.#isOpen(run));
    // Only the newest run counts, and annotations cannot be taken back.
    const reusable = open.find(({ id, output }) => id === newest && !output.annotations_count);
    for (const run of open) if (run !== reusable) await this.#cancel(run.id, 'A newer run replaced this one');
    if (reusable) return reusable.id;
    const run = { name: CHECK_NAME, head_sha: this.sha, external_id: this.externalId, status: 'in_progress' as const };
    return writeOnce(
      async () => (await octokit.rest.checks.create({ ...repo, ...run })).data.id,
      async () => (await this.openRuns())[0]?.id,
    );
  }

  async openRuns(): Promise<Run[]> {
    return (await ownRuns(this.client, this.sha)).filter((run) => this.#isOpen(run));
  }

  async cancelOpenRuns(reason: string): Promise<void> {
    for (const { id } of await this.openRuns()) await this.#cancel(id, reason);
  }

  async conclude(id: number, outcome: Outcome): Promise<void> {
    try {
      await this.#write(id, outcome);
    } catch (error) {
      // An annotation that GitHub will not take must not cost the verdict.
      if (statusOf(error) !== 422 || !outcome.findings?.length) throw error;
      await this.#write(id, { ...outcome, findings: [] });
    }
  }

  #isOpen(run: Run): boolean {
    return run.status !== 'completed' && run.external_id === this.externalId;
  }

  #cancel(id: number, reason: string): Promise<void> {
    return this.#write(id, { conclusion: 'cancelled', title: reason, summary: `${reason}.` });
  }

  /** Annotations go in batches, which GitHub appends. The last batch carries the conclusion. */
  async #write(id: number, { conclusion, title, summary, findings = [], offerFix }: Outcome): Promise<void> {
    const { octokit, repo } = this.client;
    const run = { ...repo, check_run_id: id };
    const waiting = bySeverity(findings).slice(0, MAX_ANNOTATIONS).map(annotation);
    let sent = 0;
    do {
      const annotations = waiting.splice(0, ANNOTATIONS_PER_REQUEST);
      const last = waiting.length === 0;
      sent += annotations.length;
      const update = {
        output: { title: clip(title, 255), summary, annotations },
        ...(last && { status: 'completed' as const, conclusion, actions: offerFix ? [FIX_BUTTON] : [] }),
      };
      await writeOnce<unknown>(
        () => octokit.rest.checks.update({ ...run, ...update }),
        async () => {
          const { data } = await octokit.rest.checks.get(run);
          return (last ? data.status === 'completed' : data.output.annotations_count >= sent) || undefined;
        },
      );
    } while (waiting.length > 0);
  }
}
