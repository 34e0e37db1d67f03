// A DXF file as records. Each is a run of pairs of a group code and a value, which starts with the code 0.

import { InputError } from '../../../errors.js';
import { decodeText } from '../../encoding.js';
import { quote } from '../../spelling.js';
import { checkShapeCount, faultAt, numberIn } from '../drawing.js';

/** Past "AutoCAD Binary DXF" and its four control bytes. */
const SENTINEL_BYTES = 22;
/** The ranges of codes whose values are not text in a binary file, with their sizes. A size of 8 is a real. */
const BINARY_SIZES: readonly [first: number, last: number, size: number][] = [
  [10, 59, 8],
  [60, 79, 2],
  [90, 99, 4],
  [110, 149, 8],
  [160, 169, 8],
  [170, 179, 2],
  [210, 239, 8],
  [270, 289, 2],
  [290, 299, 1],
  [370, 389, 2],
  [400, 409, 2],
  [420, 429, 4],
  [440, 459, 4],
  [460, 469, 8],
  [1010, 1059, 8],
  [1060, 1070, 2],
  [1071, 1071, 4],
];

/** All pairs of a file. `lines` is empty for a binary one. */
interface Pairs {
  codes: number[];
  values: string[];
  lines: number[];
}

export class DxfRecord {
  readonly type: string;
  /** A polyline's vertices. */
  readonly parts: DxfRecord[] = [];
  /** Of the pair that `next` looks at first. */
  private cursor: number;

  constructor(
    private readonly pairs: Pairs,
    private readonly start: number,
    private readonly end: number,
  ) {
    this.type = pairs.values[start].toUpperCase();
    this.cursor = start + 1;
  }

  text(code: number): string | undefined {
    const at = this.find(code, this.start);
    const text = at < 0 ? undefined : this.pairs.values[at];
    return text?.replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  }

  /** Without a `usual` value it must be there. */
  number(code: number, usual?: number): number {
    const at = this.find(code, this.start);
    if (at < 0 && usual === undefined) throw this.fault(`has no group ${code}`);
    return at < 0 ? (usual as number) : this.numberAt(at);
  }

  /** The values of some codes, in order. */
  numbers(...codes: number[]): number[] {
    const found: number[] = [];
    for (let at = this.start; at < this.end; at++)
      if (codes.includes(this.pairs.codes[at])) found.push(this.numberAt(at));
    return found;
  }

  /** Puts the cursor on the first pair with a code. False if there is none. */
  seek(code: number): boolean {
    this.cursor = this.find(code, this.start);
    return this.cursor >= 0;
  }

  /** The code at the cursor, or further on. */
  peek(ahead = 0): number | undefined {
    return this.cursor + ahead < this.end ? this.pairs.codes[this.cursor + ahead] : undefined;
  }

  /** Moves the cursor past the next pair with a code, and gives its value. */
  next(code: number): number {
    const at = this.find(code, this.cursor);
    if (at < 0) throw this.fault(`ends where a group ${code} is due`);
    this.cursor = at + 1;
    return this.numberAt(at);
  }

  /** A variable of the header. */
  variable(name: string): number | undefined {
    const at = this.pairs.values.slice(this.start, this.end).findIndex((value) => value.toUpperCase() === name);
    return at < 0 ? undefined : this.numberAt(this.start + at + 1);
  }

  fault(cause: string, at = this.start): InputError {
    const line = this.pairs.lines[at];
    return line ? faultAt(line, `the ${this.type} ${cause}`) : new InputError(`a ${this.type} ${cause}`);
  }

  private find(code: number, from: number): number {
    for (let at = from; at < this.end; at++) if (this.pairs.codes[at] === code) return at;
    return -1;
  }

  private numberAt(at: number): number {
    const text = this.pairs.values[at];
    const value = numberIn(text);
    if (!Number.isNaN(value)) return value;
    const hint = /^[\d+-]*,\d+$/.test(text) ? '. Write it with a decimal point.' : '';
    throw this.fault(`has ${quote(text)} where a number is due${hint}`, at);
  }
}

/** By the name of their section. Each list starts with the SECTION record, which holds the header's variables. */
export function readSections(source: string | Uint8Array): Map<string, DxfRecord[]> {
  const pairs = typeof source === 'string' ? textPairs(source) : binaryPairs(source);
  const sections = new Map<string, DxfRecord[]>();
  let open: DxfRecord[] | undefined;
  let count = 0;
  for (let start = pairs.codes.indexOf(0), end = 0; start >= 0; start = end) {
    end = pairs.codes.indexOf(0, start + 1);
    const record = new DxfRecord(pairs, start, end < 0 ? pairs.codes.length : end);
    if (record.type === 'EOF') break;
    if (record.type === 'SECTION') {
      const name = record.text(2)?.toUpperCase() ?? '';
      open = [record];
      if (name === 'ENTITIES' && sections.has(name)) throw record.fault('of entities comes twice');
      sections.set(name, open);
    } else if (record.type === 'ENDSEC') open = undefined;
    else if (!open) throw record.fault('is in no section');
    else if (record.type === 'VERTEX') open[open.length - 1].parts.push(record);
    else {
      checkShapeCount(++count);
      open.push(record);
    }
  }
  if (open || !sections.has('ENTITIES')) throw new InputError('is cut short: its DXF entities have no end');
  return sections;
}

function textPairs(text: string): Pairs {
  const pairs: Pairs = { codes: [], values: [], lines: [] };
  let [at, line] = [0, 0];
  const nextLine = (): string => {
    const end = text.indexOf('\n', at);
    const from = at;
    at = end < 0 ? text.length : end + 1;
    line++;
    return text.slice(from, at).trim();
  };
  while (at < text.length) {
    const code = nextLine();
    if (code === '') continue;
    if (!/^-?\d{1,4}$/.test(code)) throw faultAt(line, `${quote(code)} stands where a DXF group code is due`);
    const value = nextLine();
    pairs.codes.push(Number(code));
    pairs.values.push(value);
    pairs.lines.push(line);
    if (value === 'EOF' && Number(code) === 0) break;
  }
  return pairs;
}

function binaryPairs(bytes: Uint8Array): Pairs {
  const pairs: Pairs = { codes: [], values: [], lines: [] };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Up to release 12 a code is one byte, or 255 and two more.
  const wide = bytes[SENTINEL_BYTES + 1] === 0;
  for (let at = SENTINEL_BYTES; at + 3 < bytes.length; ) {
    const long = wide || bytes[at] === 255;
    if (long && !wide) at++;
    const code = long ? view.getUint16(at, true) : bytes[at];
    at += long ? 2 : 1;
    const size = BINARY_SIZES.find(([first, last]) => code >= first && code <= last)?.[2];
    const isChunk = (code >= 310 && code <= 319) || code === 1004;
    const end = size ? at + size : isChunk ? at + 1 + bytes[at] : bytes.indexOf(0, at) + 1;
    if (!(end > at && end <= bytes.length)) break;
    let value: string | number = '';
    if (size === 8) value = view.getFloat64(at, true);
    else if (size === 4) value = view.getInt32(at, true);
    else if (size) value = size === 2 ? view.getInt16(at, true) : bytes[at];
    else if (!isChunk) value = decodeText(bytes.subarray(at, end - 1));
    pairs.codes.push(code);
    pairs.values.push(String(value));
    at = end;
  }
  return pairs;
}
