// Where a Redis server is. No message here repeats what was typed, because it may hold a password.

import { isIP } from 'node:net';
import { InputError } from '../../../errors.js';

export const PASSWORD_VARIABLE = 'SESSILE_REDIS_PASSWORD';
const DEFAULT_PORT = 6379;

export interface Address {
  /** Without the user and the password. */
  shown: string;
  options: { host: string; port: number; db: number; username?: string; password?: string; tls?: object };
}

export function parseAddress(text: string, password = process.env[PASSWORD_VARIABLE]): Address {
  const wrong = new InputError(
    '--queue must be redis://[user:password@]host[:port][/database], or rediss:// for TLS. ' +
      `Percent-encode special characters in a password, or put it in ${PASSWORD_VARIABLE}.`,
  );
  try {
    const url = new URL(text.trim());
    // Anything further on is most likely the rest of a password that held a / ? or #.
    const plain = /^(\/\d{0,9})?$/.test(url.pathname) && !url.search && !url.hash;
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || !plain) throw wrong;
    const [port, db] = [Number(url.port || DEFAULT_PORT), Number(url.pathname.slice(1))];
    const host = url.hostname.replace(/^\[|\]$/g, '');
    // A hosted server picks its certificate and its database by this name. TLS forbids an address in its place.
    const tls = isIP(host) ? {} : { servername: host };
    return {
      shown: `${url.protocol}//${url.hostname}:${port}${db ? `/${db}` : ''}`,
      options: {
        host,
        port,
        db,
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || password || undefined,
        tls: url.protocol === 'rediss:' ? tls : undefined,
      },
    };
  } catch {
    throw wrong;
  }
}

/** For text that quotes a command line. */
export function withoutCredentials(text: string): string {
  return text.replace(/(:\/\/).*@/g, '$1…@');
}
