import { z } from 'zod';

// The App keeps its state in a hidden first line of its own comments. Nothing from a repository is ever on that line.

const MARKER = /^<!-- wirecheck:v1:(\w+) ([\w-]*) -->/;

const findingKey = z.object({ exact: z.string(), loose: z.string(), file: z.string() });
const remembered = findingKey.extend({ message: z.string(), carried: z.boolean() });

const STATES = {
  summary: z.object({ head: z.string(), first: z.boolean(), open: z.array(remembered), fixed: z.array(z.string()) }),
  thread: z.object({ head: z.string(), findings: z.array(findingKey), closed: z.boolean().optional() }),
  review: z.object({ id: z.string() }),
  reply: z.object({ request: z.string() }),
};

type Kind = keyof typeof STATES;
export type State<Of extends Kind> = z.infer<(typeof STATES)[Of]>;
export type FindingKey = z.infer<typeof findingKey>;

/** GitHub allows 65,536 characters. */
export const MAX_COMMENT_BYTES = 65_000;

export function marked<Of extends Kind>(kind: Of, state: State<Of>, body: string): string {
  return `<!-- wirecheck:v1:${kind} ${Buffer.from(JSON.stringify(state)).toString('base64url')} -->\n${body}`;
}

export function hasMarker(kind: Kind, body: string | undefined): boolean {
  return MARKER.exec(body ?? '')?.[1] === kind;
}

export function withoutMarker(body: string): string {
  return body.replace(MARKER, '').trimStart();
}

/** Maintainers can edit the App's comments, so a damaged marker reads as no state. */
export function stateOf<Of extends Kind>(kind: Of, body: string | undefined): State<Of> | undefined {
  const [, found, encoded = ''] = MARKER.exec(body ?? '') ?? [];
  if (found !== kind) return undefined;
  try {
    return STATES[kind].parse(JSON.parse(Buffer.from(encoded, 'base64url').toString())) as State<Of>;
  } catch {
    return undefined;
  }
}
