// What travels through Redis.

import * as z from 'zod/mini';
import { digest } from '../record.js';
import { formatVersion } from '../schema.js';

/** All sweeps share one queue, so that a worker serves whichever comes. */
export const QUEUE_NAME = 'sessile';
/** What a killed sweep leaves in Redis expires after a week. */
export const KEEP_SECONDS = 7 * 24 * 3600;

export const jobSchema = z.object({
  formatVersion,
  /** Names the sweep and its shard. */
  batch: digest,
  scene: z.unknown(),
  /** Each file's name in the scene, and the SHA-256 of its content. */
  files: z.array(z.tuple([z.string(), digest])),
  timeout: z.number().check(z.gte(0)),
});

export type JobData = z.output<typeof jobSchema>;

/** A file is stored once for all the jobs of a batch. */
export function fileKey(batch: string, hash: string): string {
  return `${QUEUE_NAME}:file:${batch}:${hash}`;
}
