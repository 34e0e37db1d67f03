// Data that came from a file, and errors that point into it.

import { InputError } from '../errors.js';
import { quote } from './spelling.js';

export type KeyPath = readonly (string | number)[];

/** Where data came from. */
export interface Source {
  /** The file, as messages name it. */
  name: string;
  /** The line of a key, or of the nearest key above it that is there. Names match in any letter case. */
  lineOf(path: KeyPath): number | undefined;
}

export interface Document extends Source {
  data: unknown;
}

/** An InputError about one key. */
export class KeyError extends InputError {
  constructor(
    readonly path: KeyPath,
    cause: string,
  ) {
    super(path.length > 0 ? `${keyName(path)}: ${cause}` : cause);
  }
}

/** As in `drops[0].radius`. */
export function keyName(path: KeyPath): string {
  const step = (key: string | number): string =>
    typeof key === 'number' ? `[${key}]` : `.${/^[\w$]{1,40}$/.test(key) ? key : quote(key)}`;
  return path.map(step).join('').replace(/^\./, '');
}

/** Gives an InputError its key. Other errors pass unchanged. */
export function keyed(path: KeyPath, error: unknown): unknown {
  return error instanceof InputError && !(error instanceof KeyError) ? new KeyError(path, error.message) : error;
}

/** Runs `read`, and names `path` in any InputError that it throws. */
export function atKey<T>(path: KeyPath, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw keyed(path, error);
  }
}

/** Gives an InputError its file, and a KeyError its line too. Other errors pass unchanged. */
export function located(source: Source | undefined, error: unknown): unknown {
  if (!source || !(error instanceof InputError)) return error;
  return errorInFile(source.name, error instanceof KeyError ? source.lineOf(error.path) : undefined, error.message);
}

export function errorInFile(name: string, line: number | undefined, cause: string): InputError {
  return new InputError(`${name}${line === undefined ? '' : `, line ${line}`}: ${cause}`);
}
