import { execFileSync } from 'node:child_process';
import { Socket } from 'node:net';
import { expect, it, vi } from 'vitest';
import { loopbackOnly } from './loopback-only.mjs';

// The guard wraps a mock here, so nothing is sent even if it is broken.

it.each([
  [[{ host: 'github.invalid', port: 443 }]],
  [[[{ host: 'github.invalid', port: 443, path: null }, null]]],
  [[443, 'github.invalid']],
  [[{ host: '127.0.0.1.invalid', port: 80 }]],
  [[{ host: '192.0.2.1', port: 80 }]],
])('refuses %j', (args) => {
  const connect = vi.fn();
  expect(() => loopbackOnly(connect)(...args)).toThrow('loopback only');
  expect(connect).not.toHaveBeenCalled();
});

it.each([[[{ host: '127.0.0.1', port: 80 }]], [[[{ host: '::1', port: 80 }, null]]], [[80]], [[80, 'localhost']]])(
  'lets %j through',
  (args) => {
    const connect = vi.fn();
    loopbackOnly(connect)(...args);
    expect(connect).toHaveBeenCalledWith(...args);
  },
);

it('is installed in this process and in the Node processes that it starts', () => {
  expect(Socket.prototype.connect.name).toBe('guardedConnect');
  const child = execFileSync(process.execPath, ['-p', 'require("node:net").Socket.prototype.connect.name']);
  expect(child.toString().trim()).toBe('guardedConnect');
});
