// JSON with comments and trailing commas.

import { type JSONVisitor, printParseErrorCode, visit } from 'jsonc-parser';
import { type Document, errorInFile, type KeyPath } from '../../scene/document.js';
import { LIMITS } from '../../scene/limits.js';
import { fold, quote } from '../../scene/spelling.js';

const OPTIONS = { allowTrailingComma: true };

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected ","',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'expected the end of the file',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a closing quote is missing',
  UnexpectedEndOfNumber: 'a number is cut short',
  InvalidEscapeCharacter: 'a backslash in text must be doubled; in a path, write /',
  InvalidUnicode: 'a backslash in text must be doubled; in a path, write /',
  InvalidCharacter: 'text may not hold a tab or a control character',
};

export function parseJson(text: string, name: string): Document {
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = '';
  const put = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else if (key === '__proto__') Object.defineProperty(parent, key, { value, enumerable: true });
    else parent[key] = value;
  };
  const begin = (container: unknown[] | Record<string, unknown>, line: number): void => {
    if (open.length > LIMITS.nesting) {
      throw errorInFile(name, line + 1, `nesting passes the limit of ${LIMITS.nesting} levels`);
    }
    put(container);
    open.push(container);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: put,
      onObjectProperty: (property, _offset, _length, line) => {
        if (Object.hasOwn(open[open.length - 1], property)) {
          throw errorInFile(name, line + 1, `the key ${quote(property)} is repeated. Keep one of them.`);
        }
        key = property;
      },
      onError: (code, offset, length, line) => {
        throw errorInFile(name, line + 1, syntaxFault(text, offset, length, CAUSES[printParseErrorCode(code)]));
      },
    },
    OPTIONS,
  );
  return { name, data: top[0], lineOf: (path) => lineOf(text, path) };
}

function syntaxFault(text: string, offset: number, length: number, cause: string | undefined): string {
  const found = text.slice(offset, offset + length);
  const number = /-?\d+,\d*$/.exec(text.slice(Math.max(0, offset - 20), offset));
  if (number && /^\d/.test(found)) return `${number[0]}${found} has a decimal comma. Write a point.`;
  if (offset >= text.length) return `the file ends too early: ${cause}`;
  if (/^['‘“„]/.test(found)) return `text needs straight double quotes, not ${found[0]}`;
  if (found.startsWith('"')) return `${cause}, at ${quote(found.replaceAll('"', ''))}`;
  if (cause) return `${cause}, found ${quote(found)}`;
  return `${quote(found)} is not JSON. Keys, text and values with units need double quotes; write numbers as in 0.5.`;
}

/** Found by a second pass, so that only a document with a fault pays for it. */
function lineOf(text: string, path: KeyPath): number | undefined {
  const wanted = path.map((key) => fold(String(key)));
  const arrived = new Error();
  let best: { depth: number; line?: number } = { depth: 0 };
  /** False where nothing beneath can be on the path. */
  const meet = (here: KeyPath, line: number): boolean => {
    if (!here.every((key, i) => fold(String(key)) === wanted[i])) return false;
    // Of two spellings of one key, the one in the path is meant.
    const exact = here.length === path.length && here.at(-1) === path.at(-1);
    if (here.length > best.depth || exact) best = { depth: here.length, line: line + 1 };
    // The visitor has no other way to stop.
    if (exact) throw arrived;
    return true;
  };
  const meetValue = (_offset: number, _length: number, line: number, _column: number, here: () => KeyPath): boolean =>
    meet(here(), line);
  const visitor: JSONVisitor = {
    onObjectProperty: (key, _offset, _length, line, _column, parent) => void meet([...parent(), key], line),
    onLiteralValue: (_value, ...place) => void meetValue(...place),
    onObjectBegin: meetValue,
    onArrayBegin: meetValue,
    // Without these, the visitor never comes out of a value that it was told to skip.
    onObjectEnd: () => {},
    onArrayEnd: () => {},
  };
  try {
    if (path.length > 0) visit(text, visitor, OPTIONS);
  } catch (error) {
    if (error !== arrived) throw error;
  }
  return best.line;
}
