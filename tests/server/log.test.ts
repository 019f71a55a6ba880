import { expect, it } from 'vitest';
import { createLog, duringDelivery } from '../../src/server/log.js';

function logged(fields: object, message: string): string {
  let line = '';
  const log = createLog('info', {
    write(text) {
      line = text;
    },
  });
  duringDelivery('d-1', () => log.child({ name: 'probot' }).error(fields, message));
  return line;
}

it.each([
  'token ghs_1_hunter2.a-b.c',
  'bearer eyJhbGci.hunter2.c2ln',
  '-----BEGIN RSA PRIVATE KEY-----\nhunter2\n-----END RSA PRIVATE KEY-----',
  'Authorization: Basic hunter2=',
  'redis://:hunter2@cache:6379',
])('removes the secret from %j, and stays one line of JSON', (text) => {
  const line = logged({ err: new Error(text) }, text);
  expect(line).not.toContain('hunter2');
  expect(line.trim()).not.toContain('\n');
  expect(JSON.parse(line)).toMatchObject({ level: 'error', delivery: 'd-1' });
});

it('leaves out the request and the webhook that an error carries', () => {
  const err = Object.assign(new Error('No'), {
    status: 403,
    request: { body: 'private code' },
    event: { payload: 'private' },
  });
  expect(logged({ err }, 'Failed')).toContain('"status":403');
  expect(logged({ err }, 'Failed')).not.toContain('private');
});
