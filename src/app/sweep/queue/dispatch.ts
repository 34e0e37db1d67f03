// Runs a batch through the queue. The sweep's folder alone knows what is done, and Redis is trusted with nothing:
// each round collects what has finished, and puts in whatever is neither done nor there. So the same few lines serve
// a first start, a restart of the sweep, and a Redis that came back empty or with an old snapshot.

import { setTimeout as sleep } from 'node:timers/promises';
import type { JobType } from 'bullmq';
import type { Shard } from '../grid.js';
import { type Result, resultSchema } from '../record.js';
import { type Batch, taskOrRefusal } from '../run.js';
import { sha256 } from '../task.js';
import { fileKey, type JobData, KEEP_SECONDS } from './job.js';
import type { Link } from './link.js';

const ROUND_MS = 200;
/** So many jobs are kept waiting at most, and fewer where their scenes are large. */
const BACKLOG = { jobs: 256, characters: 2 ** 26 };
/** A job that keeps failing, as one does that takes its workers down with it, is given up. */
const MOST_FAILURES = 3;
const FINISHED: JobType[] = ['completed', 'failed'];
const ANY_STATE: JobType[] = ['wait', 'active', ...FINISHED];

/** Closes the link when it is done. */
export async function dispatch(batch: Batch, shard: Shard, link: Link): Promise<void> {
  const dispatcher = new Dispatcher(batch, shard, link);
  try {
    while (dispatcher.pending.size > 0 && !batch.signal.aborted) {
      await link.persist(() => dispatcher.round(), batch.signal);
      if (dispatcher.pending.size > 0) await sleep(ROUND_MS);
    }
  } finally {
    await link.close(() => dispatcher.withdraw());
  }
}

class Dispatcher {
  readonly pending: Set<number>;
  private readonly name: string;
  private readonly hashes: Map<string, string>;
  private readonly failures = new Map<number, number>();
  private backlog = BACKLOG.jobs;

  constructor(
    private readonly batch: Batch,
    shard: Shard,
    private readonly link: Link,
  ) {
    this.pending = new Set(batch.points);
    this.name = sha256(`${batch.plan.manifest.sweep} ${shard.index}/${shard.count}`);
    this.hashes = new Map([...batch.plan.files].map(([name, content]) => [name, sha256(content)]));
  }

  async round(): Promise<void> {
    await Promise.all((await this.pointsIn(FINISHED)).map((point) => this.collect(point)));
    await this.refill();
  }

  /** Takes this batch's jobs and files out of Redis. */
  async withdraw(): Promise<void> {
    this.pending.clear();
    const { queue, redis } = this.link;
    await Promise.all((await this.pointsIn(ANY_STATE)).map((point) => queue.remove(this.idOf(point))));
    await Promise.all([...this.hashes.values()].map((hash) => redis.del(fileKey(this.name, hash))));
  }

  /** Redis ignores a job whose id it has already, so putting one in twice does no harm. */
  private idOf(point: number): string {
    return `${this.name}-${point}`;
  }

  private async pointsIn(states: JobType[]): Promise<number[]> {
    const ids = await this.link.queue.getRanges(states, 0, -1);
    return ids.filter((id) => id.startsWith(`${this.name}-`)).map((id) => Number(id.slice(this.name.length + 1)));
  }

  /** Stores first and removes after, so that a kill in between loses nothing. */
  private async collect(point: number): Promise<void> {
    const job = await this.link.queue.getJob(this.idOf(point));
    const result = resultSchema.safeParse(job?.returnvalue).data;
    if (result) this.settle(point, result);
    else if (job?.finishedOn) {
      const failures = (this.failures.get(point) ?? 0) + 1;
      this.failures.set(point, failures);
      const reason = `its job failed ${failures} times: ${job.failedReason || 'the result could not be read'}`;
      if (failures >= MOST_FAILURES) this.settle(point, { status: 'crashed', reason });
    }
    await this.link.queue.remove(this.idOf(point));
  }

  /** A point may have been computed twice. Only its first result counts. */
  private settle(point: number, result: Result): void {
    if (this.pending.delete(point)) this.batch.onResult(point, result);
  }

  private async refill(): Promise<void> {
    const present = new Set(await this.pointsIn(ANY_STATE));
    const waiting = (await this.pointsIn(['wait'])).length;
    const jobs: [point: number, data: JobData][] = [];
    for (const point of this.pending) {
      if (waiting + jobs.length >= this.backlog) break;
      const data = present.has(point) ? undefined : this.jobAt(point);
      if (data) jobs.push([point, data]);
    }
    if (jobs.length === 0) return;
    await this.upload(new Map(jobs.flatMap(([, { files }]) => files)));
    const keep = { removeOnComplete: { age: KEEP_SECONDS }, removeOnFail: { age: KEEP_SECONDS } };
    await this.link.queue.addBulk(
      jobs.map(([point, data]) => ({ name: 'point', data, opts: { ...keep, jobId: this.idOf(point) } })),
    );
  }

  private jobAt(point: number): JobData | undefined {
    const task = taskOrRefusal(this.batch.plan, point, (result) => this.settle(point, result));
    if (!task) return undefined;
    const fitting = Math.ceil(BACKLOG.characters / JSON.stringify(task.scene).length);
    this.backlog = Math.min(this.backlog, fitting);
    const files = [...this.hashes].filter(([name]) => task.files.has(name));
    return { formatVersion: 1, batch: this.name, scene: task.scene, files, timeout: this.batch.timeout };
  }

  /** Sends only the files that Redis lacks, and renews the others. */
  private async upload(hashes: ReadonlyMap<string, string>): Promise<void> {
    const { redis } = this.link;
    for (const [name, hash] of hashes) {
      const key = fileKey(this.name, hash);
      if (await redis.expire(key, KEEP_SECONDS)) continue;
      await redis.set(key, Buffer.from(this.batch.plan.files.get(name) ?? []), 'EX', KEEP_SECONDS);
    }
  }
}
