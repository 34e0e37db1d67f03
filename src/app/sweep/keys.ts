// Keys such as `substrate.patches[*].width`, and setting them in a scene.

import { InputError } from '../../errors.js';
import { type KeyPath, keyName } from '../../scene/document.js';
import { fold, quote } from '../../scene/spelling.js';
import { isEntries } from '../../scene/tidy.js';

/** Stands for every entry of a list. */
const EVERY = '*';
/** A part is a word, an index, a star, or a name in quotes, as an electrode's may need. */
const PART = /\s*(?:\.\s*([\w-]+|\*)|\[\s*(\d+|\*)\s*\]|\.\s*"([^"]+)"|\[\s*"([^"]+)"\s*\])\s*/gy;
const MOST_PARTS = 16;

export function parseKey(text: string): KeyPath {
  const parts = [...`.${text}`.matchAll(PART)];
  const whole = parts.reduce((length, [match]) => length + match.length, 0) === text.length + 1;
  if (!whole || parts.length > MOST_PARTS || !/^[a-z]/i.test(parts[0][1] ?? '')) {
    throw new InputError(`${quote(text)} is not a key of a scene. Write it as in "drops[0].radius".`);
  }
  const path: (string | number)[] = [];
  for (const [, word, index, ...quoted] of parts) {
    const part = word ?? index;
    const isIndex = /^\d+$/.test(part) && !takesName(path);
    path.push(isIndex ? Number(part) : (part ?? quoted[0] ?? quoted[1]));
  }
  return path;
}

/** Whether what follows this path is an electrode's or a solid's name, which is the user's own: its letter case and digits count. */
function takesName(path: KeyPath): boolean {
  return /^(voltages|poses)$/.test(fold(String(path.at(-1))));
}

/** Whether setting `outer` replaces what is at `inner`. */
export function covers(outer: KeyPath, inner: KeyPath): boolean {
  return (
    outer.length <= inner.length &&
    outer.every((part, i) => part === EVERY || sameKey(part, inner[i], outer.slice(0, i)))
  );
}

function sameKey(a: string | number, b: string | number, parent: KeyPath): boolean {
  return takesName(parent) ? a === b : fold(`${a}`) === fold(`${b}`);
}

/** To vary one of the two angles of a surface that has a single one keeps that for the other. */
function entriesOf(data: unknown, key: string): Record<string, unknown> {
  if (isEntries(data)) return data;
  return data !== undefined && /^(advancing|receding)$/.test(fold(key)) ? { advancing: data, receding: data } : {};
}

/** A copy of `data` with the value at `path`. Keys that are left out are added; entries of lists must be there. */
export function withValue(data: unknown, path: KeyPath, value: unknown, depth = 0): unknown {
  if (depth === path.length) return value;
  const part = path[depth];
  const here = (): string => keyName(path.slice(0, depth)).replaceAll(`."${EVERY}"`, `[${EVERY}]`);
  if (typeof part === 'string' && part !== EVERY) {
    if (Array.isArray(data)) throw new InputError(`${here()} is a list. Say which entry, with [0], or [*] for all.`);
    const entries = entriesOf(data, part);
    const name = Object.keys(entries).find((key) => sameKey(key, part, path.slice(0, depth)));
    return { ...entries, [name ?? part]: withValue(name && entries[name], path, value, depth + 1) };
  }
  if (!Array.isArray(data) || data.length === 0) throw new InputError(`the scene has no list at ${here()}`);
  if (part !== EVERY && part >= data.length) {
    throw new InputError(`the scene has no ${here()}[${part}]: entries count from 0 to ${data.length - 1}`);
  }
  return data.map((entry, i) => (part === EVERY || part === i ? withValue(entry, path, value, depth + 1) : entry));
}
