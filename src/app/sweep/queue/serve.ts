// Takes jobs from the queue and solves them in a pool of processes. This process only keeps the jobs' leases alive,
// so a long step cannot make it look dead.

import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, WaitingError, Worker } from 'bullmq';
import { BackendError } from '../../../errors.js';
import { checkData } from '../../../scene/check.js';
import type { Scene } from '../../../scene/schema.js';
import { Pool, type SolverCommand } from '../pool.js';
import type { Result } from '../record.js';
import { sha256, type Task } from '../task.js';
import { fileKey, type JobData, jobSchema, QUEUE_NAME } from './job.js';
import { type Link, RETRY_MS } from './link.js';

export interface Service {
  command: SolverCommand;
  /** Points at once. */
  workers: number;
  /** Seconds for which the queue may be empty. 0 is no limit. */
  idle: number;
  /** Seconds of silence after which a worker's points go to others. */
  lease: number;
  onResult(result: Result): void;
  signal: AbortSignal;
}

const WATCH_MS = 250;
/** How often a job may lose its worker before it counts as failed. */
const MOST_STALLS = 2;

/** Returns when idle or signalled, hands back the jobs under way, and closes the link. */
export async function serve(link: Link, service: Service): Promise<void> {
  const pool = new Pool(service.command);
  const files = new FileCache(link);
  const unfit = new AbortController();
  const solve = async (job: Job, token?: string): Promise<Result> => {
    const data = checkData(jobSchema, job.data);
    // The scene is checked where it is solved.
    const task: Task = { scene: data.scene as Scene, files: await files.of(data) };
    const result = await pool.solve(task, data.timeout).catch((error) => unfit.abort(error));
    if (result) {
      service.onResult(result);
      return result;
    }
    // Not awaited, since it waits for this very job.
    worker.close();
    await job.moveToWait(token);
    throw new WaitingError();
  };
  const leaseMs = Math.ceil(1000 * service.lease);
  const worker: Worker = new Worker(QUEUE_NAME, solve, {
    connection: link.redis,
    concurrency: service.workers,
    lockDuration: leaseMs,
    stalledInterval: Math.ceil(leaseMs / 2),
    maxStalledCount: MOST_STALLS,
    runRetryDelay: RETRY_MS,
    drainDelay: 1,
  });
  // Lost locks and lost jobs are expected where Redis restarts. The sweep puts those jobs in again.
  worker.on('error', () => {});
  try {
    await untilIdle(link, service.idle, AbortSignal.any([service.signal, unfit.signal]));
  } finally {
    const closing = worker.close();
    await pool.close();
    await link.close(() => closing);
  }
  if (unfit.signal.aborted) throw new BackendError(unfit.signal.reason.message);
}

/** Jobs that others hold count as work, because those workers may die. Time without Redis does not count. */
async function untilIdle(link: Link, seconds: number, signal: AbortSignal): Promise<void> {
  let emptyMs = 0;
  const look = async (): Promise<void> => {
    emptyMs = (await link.queue.getJobCountByTypes('wait', 'active')) > 0 ? 0 : emptyMs + WATCH_MS;
  };
  while (!signal.aborted && (seconds === 0 || emptyMs <= 1000 * seconds)) {
    await sleep(WATCH_MS);
    await link.persist(look, signal);
  }
}

/** Keeps the files of the latest job, which the next one most likely needs too. */
class FileCache {
  private latest = new Map<string, Uint8Array>();

  constructor(private readonly link: Link) {}

  async of({ batch, files }: JobData): Promise<Map<string, Uint8Array>> {
    const [byName, byHash] = [new Map<string, Uint8Array>(), new Map<string, Uint8Array>()];
    for (const [name, hash] of files) {
      const content = this.latest.get(hash) ?? (await this.fetch(batch, name, hash));
      byName.set(name, content);
      byHash.set(hash, content);
    }
    this.latest = byHash;
    return byName;
  }

  private async fetch(batch: string, name: string, hash: string): Promise<Uint8Array> {
    const key = fileKey(batch, hash);
    const content = await this.link.redis.getBuffer(key);
    if (content && sha256(content) === hash) return content;
    // The sweep sends a missing file again.
    await this.link.redis.del(key);
    throw new Error(`${name} is missing from Redis, or damaged there`);
  }
}
