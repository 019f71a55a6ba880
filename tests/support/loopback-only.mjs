// Preloaded into every test process and, through NODE_OPTIONS, into the Node processes that those start.
import { isIPv4, Socket } from 'node:net';

const INSTALLED = Symbol.for('wirecheck.loopback-only');

function isLoopback(host) {
  return host === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
}

function hostOf(args) {
  // `net.connect` passes its arguments on as one array.
  const [first, second] = Array.isArray(args[0]) ? args[0] : args;
  if (typeof first === 'object') return (!first.path && first.host) || 'localhost';
  return typeof second === 'string' ? second : 'localhost';
}

/** Wraps a socket's `connect`, so that any destination but loopback fails before a name is looked up. */
export function loopbackOnly(connect) {
  return function guardedConnect(...args) {
    const host = hostOf(args);
    if (isLoopback(host)) return connect.apply(this, args);
    throw new Error(`Refused a connection to ${host}: tests talk to loopback only`);
  };
}

if (!Socket.prototype.connect[INSTALLED]) {
  Socket.prototype.connect = Object.assign(loopbackOnly(Socket.prototype.connect), { [INSTALLED]: true });
}
