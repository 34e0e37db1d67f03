// Writing files so that a reader, or a crash, sees either the old content or the new.

import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';

/** A file could not be written. What was on disk before is whole. */
export class OutputError extends Error {
  override name = 'OutputError';
}

/** A large file may come in pieces, so that it never has to be in memory as a whole. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** Ends the name of a file that is still being written. Only a killed process leaves one behind. */
export const PARTIAL_SUFFIX = '.partial';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOENT: 'its folder does not exist',
  EISDIR: 'a folder has that name',
  EEXIST: 'a file has that name',
  ENOTDIR: 'part of the path is a file, not a folder',
  ENAMETOOLONG: 'the name is too long',
};

/** The cause of a failed system call in plain words. Any other error is thrown again. */
export function systemCause(error: unknown): string {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) throw error;
  return CAUSES[code] ?? message;
}

export interface WriteOptions {
  /** Wait for the disk, so that the file also survives a power cut. */
  durable?: boolean;
  /** Where the file that is replaced goes, once the new one is complete. */
  keepOldAs?: string;
}

function writeFile(path: string, content: Content, durable = false): void {
  const file = openSync(path, 'w');
  try {
    const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    for (const piece of pieces) writeFileSync(file, piece);
    if (durable) fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Runs `work`, which makes `path` by way of `partial`, and clears up if it fails. */
function writing(path: string, partial: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw new OutputError(`cannot write ${path}: ${systemCause(error)}. Files written earlier are whole.`);
  }
}

export function writeAtomic(path: string, content: Content, { durable, keepOldAs }: WriteOptions = {}): void {
  const partial = `${path}.${process.pid}${PARTIAL_SUFFIX}`;
  writing(path, partial, () => {
    writeFile(partial, content, durable);
    if (keepOldAs && existsSync(path)) renameSync(path, keepOldAs);
    renameSync(partial, path);
  });
}

/** Writes a file beside its place. Files that belong together are all staged before any is published. */
export function stage(path: string, content: Content): void {
  writing(path, path + PARTIAL_SUFFIX, () => writeFile(path + PARTIAL_SUFFIX, content));
}

/** Moves a staged file into its place. Does nothing where none is staged. */
export function publish(path: string): void {
  const partial = path + PARTIAL_SUFFIX;
  if (existsSync(partial)) writing(path, partial, () => renameSync(partial, path));
}

/** Makes the folder for results, so that a wrong `--out` is found before the work and not after it. */
export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const message = `cannot write into the folder "${folder}": ${systemCause(error)}`;
    const full = ['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '');
    throw full ? new OutputError(message) : new InputError(message);
  }
}

/** Refuses a folder that already holds one of the files that a command is about to write. */
export function refuseOverwrite(folder: string, names: readonly string[], advice = 'Add --force to replace it'): void {
  const found = names.find((name) => existsSync(join(folder, name)));
  if (found) throw new InputError(`${folder} already holds a result (${found}). ${advice}, or choose another --out.`);
}
