export const EVALUATION_LIMITS = {
  /** For one declaration or decorator. */
  steps: 500_000,
  /** For everything that one entry point needs. */
  totalSteps: 20_000_000,
  nesting: 400,
  loopTurns: 2_000,
  listLength: 50_000,
  textLength: 10_000,
  alternatives: 64,
  conditionSize: 500,
} as const;

const WORDING: Record<keyof typeof EVALUATION_LIMITS, string> = {
  steps: 'evaluation steps for one declaration',
  totalSteps: 'evaluation steps for one entry point',
  nesting: 'levels of nested evaluation',
  loopTurns: 'turns of one loop',
  listLength: 'entries in one list',
  textLength: 'characters in one computed string',
  alternatives: 'alternatives for one value',
  conditionSize: 'combinations of one condition',
};

export class LimitExceeded extends Error {
  constructor(readonly limit: keyof typeof EVALUATION_LIMITS) {
    super(`it passes the limit of ${EVALUATION_LIMITS[limit].toLocaleString('en-US')} ${WORDING[limit]}`);
  }
}

export function enforce(limit: keyof typeof EVALUATION_LIMITS, amount: number): void {
  if (amount > EVALUATION_LIMITS[limit]) throw new LimitExceeded(limit);
}
