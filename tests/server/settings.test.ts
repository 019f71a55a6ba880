import { expect, it } from 'vitest';
import { readCredentials } from '../../src/server/credentials.js';
import { readSettings } from '../../src/server/settings.js';

it('points the API and git at an Enterprise Server, or else at github.com', () => {
  expect(readSettings({})).toMatchObject({ githubOrigin: 'https://github.com', apiUrl: 'https://api.github.com' });
  expect(readSettings({ GHE_HOST: 'git.example.com:8443' })).toMatchObject({
    githubOrigin: 'https://git.example.com:8443',
    apiUrl: 'https://git.example.com:8443/api/v3',
  });
});

it.each([
  ['PORT', '70000'],
  ['GHE_HOST', 'https://git.example.com'],
  ['GHE_PROTOCOL', 'ssh'],
  ['LOG_LEVEL', 'loud'],
  ['WIRECHECK_MEMORY_MB', '2GB'],
  ['WIRECHECK_CONCURRENCY', '0'],
  ['WIRECHECK_TIMEOUT_SECONDS', '-1'],
])('names %s when it is %s', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} must be .*, not "${value}"`));
});

it('does not repeat a wrong value that may be a secret', () => {
  expect(() => readSettings({ REDIS_URL: ':hunter2@cache' })).toThrow(/^REDIS_URL must be [^@]*$/);
  expect(() => readCredentials({ APP_ID: '1', PRIVATE_KEY: 'hunter2' })).toThrow(/^PRIVATE_KEY must hold [^2]*$/);
});
