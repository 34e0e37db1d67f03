// The line of a key in a document's text. It is looked for only after a fault, so that reading need keep no places.

import type { KeyPath } from '../../scene/document.js';
import { fold } from '../../scene/spelling.js';

/** Of an object or a list. */
export interface Member {
  key: string | number;
  /** In the text. */
  offset: number;
  members(): Iterable<Member>;
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

/** That of the deepest key on the path that is there. */
export function lineOfPath(text: string, top: Iterable<Member>, path: KeyPath): number | undefined {
  let found: Member | undefined;
  for (const key of path) {
    const next = memberNamed(found?.members() ?? top, key);
    if (!next) break;
    found = next;
  }
  return found && lineAt(text, found.offset);
}

/** Of two spellings of one key, the one that is asked for is meant. */
function memberNamed(members: Iterable<Member>, key: string | number): Member | undefined {
  let alike: Member | undefined;
  for (const member of members) {
    if (member.key === key) return member;
    if (typeof member.key === 'string' && fold(member.key) === fold(String(key))) alike ??= member;
  }
  return alike;
}
