// Reading input files, within a limit and with plain words for what goes wrong.

import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError } from '../../errors.js';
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

/** Reads a JSON or YAML file. */
export async function readDocument(path: string): Promise<Document> {
  return parseDocument(await readBytes(path, LIMITS.jsonBytes), path);
}

export async function readBytes(path: string, limit: number): Promise<Uint8Array> {
  const tooLarge = errorInFile(path, undefined, `is larger than the limit of ${mebibytes(limit)}`);
  try {
    if ((await stat(path)).size > limit) throw tooLarge;
    // A pipe has no size, so count as well.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limit) throw tooLarge;
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw errorInFile(path, undefined, CAUSES[code] ?? `cannot be read: ${message}`);
  }
}
