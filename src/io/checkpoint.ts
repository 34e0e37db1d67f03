// Checkpoints: versioned, checksummed and written atomically, with the one before kept as a fallback.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { writeAtomic } from './atomic.js';

/** Newest first. */
export const CHECKPOINT_FILES = ['checkpoint.json', 'checkpoint.previous.json'];
const FORMAT = 'sessile-checkpoint';
const FORMAT_VERSION = 1;

interface Envelope<Content> {
  format: string;
  formatVersion: number;
  sceneHash: string;
  sha256: string;
  content: Content;
}

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

/** The checkpoints of one scene in one folder. `Content` is plain JSON data. */
export class Checkpoints<Content> {
  private readonly paths: string[];
  /** A damaged file must not push out the sound one before it. */
  private newestIsSound = true;

  constructor(
    private readonly folder: string,
    private readonly sceneHash: string,
  ) {
    this.paths = CHECKPOINT_FILES.map((name) => join(folder, name));
  }

  save(content: Content): void {
    const body = JSON.stringify(content);
    const head = JSON.stringify({
      format: FORMAT,
      formatVersion: FORMAT_VERSION,
      sceneHash: this.sceneHash,
      sha256: sha256(body),
    });
    const keepOldAs = this.newestIsSound ? this.paths[1] : undefined;
    writeAtomic(this.paths[0], [head.slice(0, -1), ',"content":\n', body, '\n}\n'], { durable: true, keepOldAs });
    this.newestIsSound = true;
  }

  /** The newest sound checkpoint, or undefined. Damaged ones are named to `warn`. */
  load(warn: (message: string) => void): Content | undefined {
    for (const path of this.paths.filter(existsSync)) {
      const envelope = this.read(path);
      if (envelope && envelope.sceneHash !== this.sceneHash) {
        throw new InputError(
          `the checkpoint in ${this.folder} is of a different scene. Resume with the scene as it was, or start again with --force.`,
        );
      }
      if (envelope) return envelope.content;
      warn(`${path} is truncated or damaged, and is passed over`);
      this.newestIsSound = false;
    }
    return undefined;
  }

  /** The older goes first, so that a kill in between leaves the newer. */
  remove(): void {
    for (const path of this.paths.toReversed()) rmSync(path, { force: true });
  }

  private read(path: string): Envelope<Content> | undefined {
    let envelope: Envelope<Content> | null;
    try {
      envelope = JSON.parse(readFileSync(path, 'utf8'));
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw new InputError(`cannot read ${path}: ${(error as Error).message}`);
    }
    if (envelope?.format !== FORMAT) return undefined;
    if (envelope.formatVersion > FORMAT_VERSION) {
      throw new InputError(`${path} has formatVersion ${envelope.formatVersion}, which needs a newer sessile.`);
    }
    return sha256(JSON.stringify(envelope.content ?? null)) === envelope.sha256 ? envelope : undefined;
  }
}
