// Keys such as `substrate.patches[*].width`, and setting them in a scene.

import { InputError } from '../../errors.js';
import { type KeyPath, keyName } from '../../scene/document.js';
import { fold, quote } from '../../scene/spelling.js';
import { isEntries } from '../../scene/tidy.js';

/** Stands for every entry of a list. */
const EVERY = '*';
const KEY = /^[a-z][\w-]*(\.[a-z][\w-]*|\.(\d+|\*)|\[(\d+|\*)\]){0,15}$/i;

export function parseKey(text: string): KeyPath {
  const key = text.replace(/\s/g, '');
  if (!KEY.test(key)) {
    throw new InputError(`${quote(text)} is not a key of a scene. Write it as in "drops[0].radius".`);
  }
  return (key.match(/[^.[\]]+/g) ?? []).map((part) => (/^\d/.test(part) ? Number(part) : part));
}

/** Whether setting `outer` replaces what is at `inner`. */
export function covers(outer: KeyPath, inner: KeyPath): boolean {
  const same = (a: string | number, b: string | number): boolean => a === EVERY || fold(`${a}`) === fold(`${b}`);
  return outer.length <= inner.length && outer.every((part, i) => same(part, inner[i]));
}

/** A copy of `data` with the value at `path`. Keys that are left out are added; entries of lists must be there. */
export function withValue(data: unknown, path: KeyPath, value: unknown, depth = 0): unknown {
  if (depth === path.length) return value;
  const part = path[depth];
  const here = (): string => keyName(path.slice(0, depth)).replaceAll(`."${EVERY}"`, `[${EVERY}]`);
  if (typeof part === 'string' && part !== EVERY) {
    if (Array.isArray(data)) throw new InputError(`${here()} is a list. Say which entry, with [0], or [*] for all.`);
    const entries = isEntries(data) ? data : {};
    const name = Object.keys(entries).find((key) => fold(key) === fold(part));
    return { ...entries, [name ?? part]: withValue(name && entries[name], path, value, depth + 1) };
  }
  if (!Array.isArray(data) || data.length === 0) throw new InputError(`the scene has no list at ${here()}`);
  if (part !== EVERY && part >= data.length) {
    throw new InputError(`the scene has no ${here()}[${part}]: entries count from 0 to ${data.length - 1}`);
  }
  return data.map((entry, i) => (part === EVERY || part === i ? withValue(entry, path, value, depth + 1) : entry));
}
