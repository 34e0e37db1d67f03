// JSON with comments and trailing commas.

import { printParseErrorCode, visit } from 'jsonc-parser';
import { type Document, errorInFile } from '../../scene/document.js';
import { LIMITS } from '../../scene/limits.js';
import { quote } from '../../scene/spelling.js';
import { lineOfPath, type Member } from './locate.js';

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
  const data = parsePlain(text) ?? parseForgiving(text, name);
  return { name, data, lineOf: (path) => lineOfPath(text, membersOf(text, 0), path) };
}

/** The engine's own parser is ten times as fast. Undefined where it fails, or has let through what must be refused. */
function parsePlain(text: string): unknown {
  const colonsIn = (words: string): number => {
    let count = 0;
    for (let i = words.indexOf(':'); i >= 0; i = words.indexOf(':', i + 1)) count++;
    return count;
  };
  const colonsOf = (value: unknown, depth: number): number => {
    if (typeof value === 'string') return colonsIn(value);
    if (typeof value !== 'object' || value === null) return 0;
    if (depth > LIMITS.nesting) return Number.NaN;
    let count = 0;
    if (Array.isArray(value)) for (const entry of value) count += colonsOf(entry, depth + 1);
    else for (const key in value) count += 1 + colonsIn(key) + colonsOf(value[key as keyof object], depth + 1);
    return count;
  };
  try {
    const data: unknown = JSON.parse(text);
    // Of a repeated key only the last is kept, which leaves a colon of the text unaccounted for.
    return colonsOf(data, 1) === colonsIn(text) && !/\\u003a/i.test(text) ? data : undefined;
  } catch {
    return undefined;
  }
}

function parseForgiving(text: string, name: string): unknown {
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
  return top[0];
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

/** Of the value that comes first from `start`, in text that is known to parse. */
function* membersOf(text: string, start: number): Generator<Member> {
  // Blanks, colons and comments, and then one token.
  const tokens = /(?:[\s:]+|\/\/.*|\/\*[\s\S]*?\*\/)*("[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},]|[^\s[\]{},/]+)/y;
  tokens.lastIndex = start;
  const next = (): string => tokens.exec(text)?.[1] ?? '';
  const skip = (first: string): void => {
    let depth = first === '{' || first === '[' ? 1 : 0;
    while (depth > 0 && tokens.test(text)) {
      const last = text[tokens.lastIndex - 1];
      if (last === '{' || last === '[') depth++;
      else if (last === '}' || last === ']') depth--;
    }
  };
  const opening = next();
  if (opening !== '{' && opening !== '[') return;
  for (let index = 0, head = next(); !/^[\]}]?$/.test(head); head = next()) {
    if (head === ',') continue;
    const offset = tokens.lastIndex - head.length;
    const [key, value] = opening === '{' ? [JSON.parse(head), tokens.lastIndex] : [index++, offset];
    yield { key, offset, members: () => membersOf(text, value) };
    skip(opening === '{' ? next() : head);
  }
}
