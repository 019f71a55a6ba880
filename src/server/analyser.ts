import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Analyser, Analysis, ReviewRequest } from '../github/ports.js';
import { CloneError, PermanentError } from '../source/remote/errors.js';
import { type FetchedChange, fetchChange } from '../source/remote/fetch-change.js';
import { requireGit } from '../source/remote/git-process.js';
import { RepositoryFolders } from '../source/remote/repository-folders.js';
import type { AnalysisAnswer, AnalysisTask } from './analysis-process.js';
import { type CloneSlot, claimCloneSlot } from './clone-slot.js';
import { ProcessPool } from './process-pool.js';
import type { Settings } from './settings.js';

export type AnalyserSettings = Pick<
  Settings,
  'clonesFolder' | 'diskBudgetBytes' | 'githubOrigin' | 'analysisProcesses' | 'timeLimitMs' | 'memoryLimitMb'
>;

export type OnPhase = (phase: 'fetch' | 'analyse', milliseconds: number) => void;

const FETCH_LIMIT_MINUTES = 10;

/** Fetches a change and reviews it in a child process. */
export class IsolatedAnalyser implements Analyser {
  private readonly pool: ProcessPool<AnalysisTask, AnalysisAnswer>;

  private constructor(
    private readonly settings: AnalyserSettings,
    private readonly slot: CloneSlot,
    private readonly folders: RepositoryFolders,
    private readonly onPhase: OnPhase,
  ) {
    const entry = new URL('./analysis-process.js', import.meta.url);
    this.pool = new ProcessPool({ ...settings, entry, size: settings.analysisProcesses });
  }

  static async start(settings: AnalyserSettings, onPhase: OnPhase): Promise<IsolatedAnalyser> {
    requireGit();
    const slot = claimCloneSlot(settings.clonesFolder);
    const folders = await RepositoryFolders.open(slot.folder, settings.diskBudgetBytes);
    return new IsolatedAnalyser(settings, slot, folders, onPhase);
  }

  review(request: ReviewRequest, jobSignal: AbortSignal): Promise<Analysis> {
    return this.folders.use([request.installationId, request.repositoryId], jobSignal, async (folder, signal) => {
      try {
        return await this.reviewIn(folder, request, signal);
      } catch (error) {
        if (!(error instanceof CloneError)) throw error;
      }
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
      return this.reviewIn(folder, request, signal);
    });
  }

  /** Also clears the slots of workers that have since been stopped. */
  async forget(installationId: number, repositoryId?: number): Promise<void> {
    await this.folders.forget(installationId, repositoryId);
    const { clonesFolder } = this.settings;
    for (const slot of await readdir(clonesFolder, { withFileTypes: true })) {
      const folder = join(clonesFolder, slot.name, String(installationId), String(repositoryId ?? ''));
      if (slot.isDirectory()) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  close(): void {
    this.pool.close();
    this.slot.release();
  }

  private async reviewIn(folder: string, request: ReviewRequest, signal: AbortSignal): Promise<Analysis> {
    const started = performance.now();
    const change = await this.fetch(folder, request, signal);
    const fetched = performance.now();
    this.onPhase('fetch', fetched - started);
    const answer = await this.pool.run(folder, { ...change, cacheFolder: join(folder, 'facts') }, signal);
    this.onPhase('analyse', performance.now() - fetched);
    if ('result' in answer) return { result: answer.result, mergeBase: change.mergeBase };
    const { name, message, stack } = answer.error;
    // Every complaint about the clone names its folder, which is no business of whoever reads the check.
    if (message.includes(change.repository)) throw new CloneError(message.replaceAll(change.repository, 'the clone'));
    throw Object.assign(name === 'SourceError' ? new PermanentError(message) : new Error(message), { stack });
  }

  private async fetch(folder: string, request: ReviewRequest, signal: AbortSignal): Promise<FetchedChange> {
    const { owner, repo, token } = request;
    const late = new AbortController();
    const timer = setTimeout(
      () => late.abort(new PermanentError(`Fetching passed the time limit of ${FETCH_LIMIT_MINUTES} minutes.`)),
      FETCH_LIMIT_MINUTES * 60_000,
    );
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      const remote = { origin: this.settings.githubOrigin, owner, repo, token };
      return await fetchChange(folder, remote, request, AbortSignal.any([signal, late.signal]));
    } finally {
      clearTimeout(timer);
    }
  }
}
