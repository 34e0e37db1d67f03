// Checkpoints: versioned, checksummed and written atomically, with the one before kept as a fallback.

import { createHash, type Hash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { writeAtomic } from './atomic.js';

/** Newest first. */
export const CHECKPOINT_FILES = ['checkpoint.jsonl', 'checkpoint.previous.jsonl'];
const FORMAT = 'sessile-checkpoint';
const FORMAT_VERSION = 3;
/** A list of numbers this long gets a line of its own: a whole chip is longer than one string may be. */
const LONG_LIST = 64;
const NEWLINE = 10;

interface Header {
  format: string;
  formatVersion: number;
  sceneHash: string;
}

/** JSON Lines: the header, the long lists, the content with `{"$line": n}` in their places, and a hash of all those. */
function* encode(header: Header, content: unknown): Generator<string> {
  const lines: unknown[] = [header];
  const outline = JSON.stringify(content, (_key, value: unknown) => {
    const long = Array.isArray(value) && value.length >= LONG_LIST && typeof value[0] === 'number';
    return long ? { $line: lines.push(value) - 1 } : value;
  });
  const hash = createHash('sha256');
  for (let i = 0; i <= lines.length; i++) {
    const line = `${i < lines.length ? JSON.stringify(lines[i]) : outline}\n`;
    hash.update(line);
    yield line;
  }
  yield seal(hash);
}

const seal = (hash: Hash): string => `{"sha256":"${hash.digest('hex')}"}\n`;

/** Each with its end. */
function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    lines.push(bytes.subarray(start, end));
  }
  return lines;
}

/** Undefined for a truncated or damaged file. */
function read(path: string): { header: Header; content: unknown } | undefined {
  let lines: Buffer[];
  let header: Header | null;
  try {
    lines = splitLines(readFileSync(path));
    header = JSON.parse(String(lines[0]));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw new InputError(`cannot read ${path}: ${(error as Error).message}`);
  }
  if (header?.format !== FORMAT) return undefined;
  if (header.formatVersion > FORMAT_VERSION) {
    throw new InputError(`${path} has formatVersion ${header.formatVersion}, which needs a newer sessile.`);
  }
  const stored = String(lines.pop());
  if (stored !== seal(lines.reduce((hash, line) => hash.update(line), createHash('sha256')))) return undefined;
  const content = JSON.parse(String(lines.pop()), (_key, value: { $line?: number } | null) =>
    value?.$line === undefined ? value : JSON.parse(String(lines[value.$line])),
  );
  return { header, content };
}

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
    const header = { format: FORMAT, formatVersion: FORMAT_VERSION, sceneHash: this.sceneHash };
    const keepOldAs = this.newestIsSound ? this.paths[1] : undefined;
    writeAtomic(this.paths[0], encode(header, content), { durable: true, keepOldAs });
    this.newestIsSound = true;
  }

  /** The newest sound checkpoint, or undefined. Damaged ones are named to `warn`. */
  load(warn: (message: string) => void): Content | undefined {
    for (const path of this.paths.filter(existsSync)) {
      const found = read(path);
      if (found && found.header.sceneHash !== this.sceneHash) {
        throw new InputError(
          `the checkpoint in ${this.folder} is of a different scene. Resume with the scene as it was, or start again with --force.`,
        );
      }
      if (found) return found.content as Content;
      warn(`${path} is truncated or damaged, and is passed over`);
      this.newestIsSound = false;
    }
    return undefined;
  }

  /** The older goes first, so that a kill in between leaves the newer. */
  remove(): void {
    for (const path of this.paths.toReversed()) rmSync(path, { force: true });
  }
}
