// Reading input files, within a limit and with plain words for what goes wrong.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type Document, errorInFile } from '../../scene/document.js';
import { LIMITS, mebibytes } from '../../scene/limits.js';
import { parseDocument } from './document.js';

const CHUNK_BYTES = 2 ** 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission to read it is denied',
};

export function unreadable(path: string, error: unknown): Error {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return errorInFile(path, undefined, CAUSES[code] ?? `cannot be read: ${message}`);
}

/** Reads a JSON or YAML file. */
export async function readDocument(path: string): Promise<Document> {
  return parseDocument(await readBytes(path, LIMITS.jsonBytes), path);
}

/** It does not wait on the event loop, since Node's streams take longer to load than a scene takes to read. */
export async function readBytes(path: string, limit: number): Promise<Uint8Array> {
  let bytes: Uint8Array | null;
  try {
    bytes = readUpTo(path, limit);
  } catch (error) {
    throw unreadable(path, error);
  }
  if (!bytes) throw errorInFile(path, undefined, `is larger than the limit of ${mebibytes(limit)}`);
  return bytes;
}

/** Null past the limit. */
function readUpTo(path: string, limit: number): Uint8Array | null {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file).size > limit) return null;
    // A pipe has no size, so count as well.
    const chunks: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let size = 0; size <= limit; ) {
      const count = readSync(file, buffer);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      size += count;
    }
    return null;
  } finally {
    closeSync(file);
  }
}
