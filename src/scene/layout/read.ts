// Tells a layout's format by its content, and loads the reader for that format alone.

import { InputError } from '../../errors.js';
import { isXml, textIn } from '../encoding.js';
import { LIMITS, mebibytes } from '../limits.js';
import type { Drawing } from './drawing.js';

const FORMATS = 'SVG, DXF, GDSII or Gerber';
/** What users have to hand besides, by its first bytes. */
const NEIGHBOURS: readonly [start: RegExp, cause: string][] = [
  [/^%SEMI-OASIS/, 'is OASIS. Save it as GDSII.'],
  [/^AC\d{4}/, 'is DWG. Save it as DXF.'],
  [/^%PDF|^%!PS/, 'is PDF or PostScript. Save it as SVG.'],
  [/^(?:1f8b|504b0304)/, 'is compressed. Unpack it first.'],
  [/^(?:89504e47|ffd8ff|49492a00|4d4d002a)/, 'is a picture in pixels. Give it as the key "image".'],
  [/^M48\s/, 'is a drill file. Export the holes as Gerber.'],
];

/** Undefined for what is neither a layout nor one of their neighbours, whose reader refuses it. */
function readerOf(bytes: Uint8Array): (() => Promise<Drawing>) | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 22));
  const hex = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
  if (hex === '00060002') return async () => (await import('./gdsii.js')).readGdsii(bytes);
  if (start.startsWith('AutoCAD Binary DXF')) return async () => (await import('./dxf/drawing.js')).readDxf(bytes);
  const neighbour = NEIGHBOURS.find(([pattern]) => pattern.test(start) || pattern.test(hex));
  if (neighbour) return () => Promise.reject(new InputError(neighbour[1]));
  if (isXml(bytes)) return async () => (await import('./svg/drawing.js')).readSvg(bytes);
  const text = textIn(bytes) ?? '';
  if (/^[ \t]*0+[ \t]*\n\s*SECTION[ \t]*$/im.test(text))
    return async () => (await import('./dxf/drawing.js')).readDxf(text);
  if (/%\s*(?:FS|MO|AD)|D0?[123]\*/i.test(text))
    return async () => (await import('./gerber/drawing.js')).readGerber(text);
}

export function isDrawing(bytes: Uint8Array): boolean {
  return readerOf(bytes) !== undefined;
}

export async function readDrawing(bytes: Uint8Array): Promise<Drawing> {
  if (bytes.length > LIMITS.layoutBytes) {
    throw new InputError(`is larger than the limit of ${mebibytes(LIMITS.layoutBytes)} for a layout`);
  }
  const read = readerOf(bytes);
  if (read) return read();
  const text = textIn(bytes);
  if (text?.trim() === '') throw new InputError('is empty');
  const cause = text === undefined ? ': it has zero bytes, as no text does, and no GDSII header' : '';
  throw new InputError(`is not an ${FORMATS} file${cause}`);
}
