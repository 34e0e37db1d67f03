// Matching names as people type them.

import { distance } from 'fastest-levenshtein';

/** Longer than any name we know; beyond it the edit distance is not worth its cost. */
const LONGEST_NAME = 40;
const LONGEST_QUOTE = 60;

/** A name without its letter case and separators: `time_step` and `TimeStep` fold alike. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** A sentence that offers the known name nearest to a wrong one, or lists them all where none is near. */
export function suggestion(wrong: string, known: readonly string[]): string {
  const typed = fold(wrong).slice(0, LONGEST_NAME);
  let best: string | undefined;
  let least = Math.min(typed.length - 1, Math.max(2, typed.length / 3));
  for (const name of known) {
    const folded = fold(name);
    const part = Math.min(typed.length, folded.length) > 3 && (folded.includes(typed) || typed.includes(folded));
    const edits = Math.min(distance(typed, folded), part ? 2 : Infinity);
    if (edits < least || (edits === least && best === undefined)) [best, least] = [name, edits];
  }
  return best === undefined ? `Choose from: ${known.join(', ')}.` : `Did you mean "${best}"?`;
}

/** A user's value for a message: short, and with control characters escaped. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
}
