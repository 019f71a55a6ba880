import { expect, it } from 'vitest';
import { isRefusal, rateLimitWait } from '../../../src/github/api/errors.js';

const NOW = 1_000_000;
const EXHAUSTED = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1300' };
const rest = (status: number, headers = {}, message = '') => ({ status, message, response: { headers } });

it.each([
  ['retry-after, before the reset', rest(403, { ...EXHAUSTED, 'retry-after': '7' }), 7000, false],
  ['a primary limit', rest(403, EXHAUSTED), 300_000, false],
  [
    'a secondary limit that names no wait',
    rest(403, { ...EXHAUSTED, 'x-ratelimit-remaining': '9' }, 'secondary rate limit'),
    60_000,
    false,
  ],
  ['a bare 429', rest(429), 60_000, false],
  [
    'a GraphQL limit in a 200',
    { errors: [{ type: 'RATE_LIMITED' }], headers: EXHAUSTED, response: {} },
    300_000,
    false,
  ],
  ['a missing permission', rest(403, {}, 'Resource not accessible by integration'), undefined, true],
  ['a GraphQL refusal', { errors: [{ type: 'FORBIDDEN' }] }, undefined, true],
  ['a GraphQL timeout', { errors: [{}], message: 'Something went wrong while executing your query' }, undefined, false],
  ['an expired token', rest(401), undefined, false],
  ['a server error', rest(502), undefined, false],
])('reads %s', (_, error, wait, refusal) => {
  expect([rateLimitWait(error, NOW), isRefusal(error)]).toEqual([wait, refusal]);
});
