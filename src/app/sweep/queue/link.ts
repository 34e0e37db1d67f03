// A connection to Redis that fails quickly at first, and afterwards sits out a restart.

import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { BackendError, InputError } from '../../../errors.js';
import { OutputError } from '../../../io/write/atomic.js';
import { timeLimit } from '../pool.js';
import type { Address } from './address.js';
import { QUEUE_NAME } from './job.js';

const CONNECT_SECONDS = 5;
/** Tidying up on the way out is not worth a longer wait. */
const PARTING_SECONDS = 2;
export const RETRY_MS = 250;
/** Finds a connection that a firewall has dropped without a word. */
const KEEP_ALIVE_MS = 10_000;

const UNTRUSTED = [
  'DEPTH_ZERO_SELF_SIGNED_CERT',
  'SELF_SIGNED_CERT_IN_CHAIN',
  'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
  'UNABLE_TO_GET_ISSUER_CERT_LOCALLY',
];
const UNTRUSTED_CAUSE = "its certificate is not trusted. Name its authority's file in NODE_EXTRA_CA_CERTS.";

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'there is no host of that name',
  EAI_AGAIN: 'the name of the host could not be looked up',
  ...Object.fromEntries(UNTRUSTED.map((code) => [code, UNTRUSTED_CAUSE])),
};

export interface LinkOptions {
  /** Seconds for which Redis may be away. 0 is no limit. */
  patience: number;
  say(message: string): void;
}

/** Rejects once the time is up. `work` itself goes on. */
function within<T>(seconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = timeLimit(seconds, () => reject(new Error('it does not answer')));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Some servers repeat a command that they refuse, password and all. */
function causeOf(error: unknown, { options: { password } }: Address): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? (password ? message.replaceAll(password, '…') : message);
}

export class Link {
  readonly queue: Queue;

  private constructor(
    readonly redis: Redis,
    readonly address: Address,
    private readonly options: LinkOptions,
  ) {
    // Faults show in `persist`, where they can be judged.
    this.queue = new Queue(QUEUE_NAME, { connection: redis }).on('error', () => {});
    let up = true;
    const report = (state: boolean, message: string) => (): void => {
      if (up !== state) options.say(message);
      up = state;
    };
    redis.on('reconnecting', report(false, `Lost Redis at ${address.shown}. Waiting for it to come back.`));
    redis.on('ready', report(true, 'Redis is back.'));
  }

  static async open(address: Address, options: LinkOptions): Promise<Link> {
    const redis = new Redis({
      ...address.options,
      protocol: 2,
      keepAlive: KEEP_ALIVE_MS,
      // Commands wait for the connection, as BullMQ needs.
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
    });
    try {
      await within(CONNECT_SECONDS, new Promise((resolve, reject) => redis.once('ready', resolve).on('error', reject)));
      const link = new Link(redis, address, options);
      await within(CONNECT_SECONDS, link.queue.waitUntilReady());
      return link;
    } catch (error) {
      redis.disconnect();
      const cause = causeOf(error, address);
      if (/^(NOAUTH|WRONGPASS)/.test((error as Error).message)) {
        throw new InputError(`--queue: Redis at ${address.shown} wants a password, or another one than was given`);
      }
      throw new BackendError(`cannot use Redis at ${address.shown}: ${cause}`);
    }
  }

  /** Repeats `work` until it succeeds or the signal comes. Throws a BackendError once patience has run out. */
  async persist(work: () => Promise<void>, signal: AbortSignal): Promise<void> {
    const { patience } = this.options;
    const over = new AbortController();
    let fault: unknown;
    const attempts = async (): Promise<void> => {
      while (!over.signal.aborted) {
        try {
          return await work();
        } catch (error) {
          if (error instanceof OutputError) throw error;
          fault = error;
          await sleep(RETRY_MS);
        }
      }
    };
    const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve, { signal: over.signal }));
    try {
      if (!signal.aborted) await within(patience, Promise.race([attempts(), stopped]));
    } catch (error) {
      if (error instanceof OutputError) throw error;
      const cause = causeOf(fault ?? error, this.address);
      throw new BackendError(`gave up on Redis at ${this.address.shown} after ${patience} s: ${cause}`);
    } finally {
      over.abort();
    }
  }

  /** Tries `last` for a moment first. */
  async close(last: () => Promise<unknown>): Promise<void> {
    if (this.redis.status === 'ready') await within(PARTING_SECONDS, last()).catch(() => {});
    this.redis.disconnect();
  }
}
