import type { Files } from '../cases.js';
import { buildPlan } from './build.js';
import { applyEdit, RISKY_EDITS, ROUTINE_EDITS } from './edits.js';
import { Random } from './random.js';
import { writeApp } from './write-app.js';

/** Not every risky edit breaks an app: this share leaves about half of them booting. */
const RISKY_SHARE = 0.75;

export interface RandomChange {
  /** The edit, in words. */
  about: string;
  base: Files;
  head: Files;
}

/** A carefully wired app and one edit to it. The head is `randomApp(seed)`. */
export function randomChange(seed: number): RandomChange {
  return firstChange(seed).change;
}

/** An app with at most one careless edit. Only real Nest knows whether it boots. */
export function randomApp(seed: number): Files {
  return randomChange(seed).head;
}

/** A further edit to `randomApp(seed)`, so the base may already be broken. */
export function randomEdit(seed: number): RandomChange {
  const { plan, random, change } = firstChange(seed);
  const about = applyEdit(plan, random.chance(0.6) ? RISKY_EDITS : ROUTINE_EDITS, random);
  return { about, base: change.head, head: writeApp(plan) };
}

function firstChange(seed: number) {
  const random = new Random(`app ${seed}`);
  const plan = buildPlan(random);
  const base = writeApp(plan);
  const about = applyEdit(plan, random.chance(RISKY_SHARE) ? RISKY_EDITS : ROUTINE_EDITS, random);
  return { plan, random, change: { about, base, head: writeApp(plan) } };
}
