import { isUtf8 } from 'node:buffer';
import { applyPatch, parsePatch } from 'diff';
import { unlessMissing } from '../api/errors.js';
import type { Client } from '../api/installations.js';
import { writeOnce } from '../api/retry.js';
import { patchedPath } from '../publish/suggestion.js';

const COMMIT =
  'mutation Commit($input: CreateCommitOnBranchInput!) { createCommitOnBranch(input: $input) { commit { oid } } }';

export const FIX_HEADLINE = 'Apply the fixes that wirecheck verified';

/** A whole file, in base64. */
export interface FileContents {
  path: string;
  contents: string;
}

function trailer(parent: string): string {
  return `Wirecheck-Fixes: ${parent}`;
}

/** The files as the patch leaves them, or nothing if one cannot be rewritten with every other byte intact. */
export async function patchedFiles(
  { octokit, repo }: Client,
  sha: string,
  patch: string,
): Promise<FileContents[] | undefined> {
  const files: FileContents[] = [];
  for (const filePatch of parsePatch(patch)) {
    const path = patchedPath(filePatch.newFileName);
    const file = (await unlessMissing(octokit.rest.repos.getContent({ ...repo, path, ref: sha })))?.data;
    if (!file || Array.isArray(file) || file.type !== 'file' || file.encoding !== 'base64') return undefined;
    const bytes = Buffer.from(file.content, 'base64');
    if (!isUtf8(bytes)) return undefined;
    const patched = applyPatch(bytes.toString(), filePatch);
    if (patched === false) return undefined;
    files.push({ path, contents: Buffer.from(patched).toString('base64') });
  }
  return files;
}

export async function tipOf({ octokit, repo }: Client, branch: string): Promise<string | undefined> {
  return (await unlessMissing(octokit.rest.git.getRef({ ...repo, ref: `heads/${branch}` })))?.data.object.sha;
}

export async function isFixOf({ octokit, repo }: Client, sha: string, parent: string): Promise<boolean> {
  const { data } = await octokit.rest.git.getCommit({ ...repo, commit_sha: sha });
  return data.parents[0]?.sha === parent && data.message.includes(trailer(parent));
}

/** GitHub refuses with `STALE_DATA` unless the branch is still at `parent`. Returns the new commit. */
export function commitFiles(
  client: Client,
  branch: string,
  parent: string,
  additions: FileContents[],
): Promise<string> {
  const { octokit, repo } = client;
  const input = {
    branch: { repositoryNameWithOwner: `${repo.owner}/${repo.repo}`, branchName: branch },
    // No names from the repository: a commit message can mention people and close issues.
    message: { headline: FIX_HEADLINE, body: trailer(parent) },
    fileChanges: { additions },
    expectedHeadOid: parent,
  };
  return writeOnce(
    async () => {
      const answer: { createCommitOnBranch: { commit: { oid: string } } } = await octokit.graphql(COMMIT, { input });
      return answer.createCommitOnBranch.commit.oid;
    },
    async () => {
      const tip = await tipOf(client, branch);
      return tip && (await isFixOf(client, tip, parent)) ? tip : undefined;
    },
  );
}
