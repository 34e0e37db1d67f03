// Scenes and masks from the visitor's files, and back. What a scene refers to goes inside it, so one file is all of it.

import type { Scene } from 'sessile';
import { parseDocument } from '../../src/io/read/document.js';
import { checkDocument } from '../../src/scene/check.js';
import { isBitmap, isXml } from '../../src/scene/encoding.js';
import { LIMITS, mebibytes } from '../../src/scene/limits.js';
import { sceneSchema } from '../../src/scene/schema.js';
import { STATE_FILE } from '../../src/scene/state.js';
import { webPlatform } from '../../src/simulation/platform.js';
import { messageOf } from '../page.js';
import type { LayoutFile } from './layout.js';

export interface MaskFile {
  /** A data: URL. */
  file: string;
  /** Height over width. */
  aspect: number;
}

/** Pixels along the longer side of a drawing. */
const RASTER_SIDE = 2048;
/** As text, a file grows by a third, and the exported scene must stay within the limit for JSON. */
const MOST_BYTES = LIMITS.jsonBytes / 2;

export function isSceneFile({ name }: File): boolean {
  return /\.(json[c5]?|ya?ml)$/i.test(name) && name !== STATE_FILE;
}

export const DRAW = 'Draw filled shapes on its page, and import it again.';
const TAKES = 'This page takes a scene in JSON or YAML, a layout in SVG, DXF, GDSII or Gerber, or a PNG or JPEG mask.';

async function bytesOf(file: File, limit: number): Promise<Uint8Array> {
  const refusal = (cause: string): Error => new Error(`${file.name}: ${cause}`);
  if (file.size > limit) throw refusal(`is larger than this page's limit of ${mebibytes(limit)}`);
  if (file.size === 0) throw refusal('is empty. Save it again, and import that.');
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (isBitmap(bytes) && bytes[0] === bytes[1])
    throw refusal('is a TIFF, which this page cannot read. Save it as PNG, and import that.');
  return bytes;
}

async function embedded(file: File): Promise<string> {
  await bytesOf(file, MOST_BYTES);
  return dataUrl(file);
}

function dataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

/** Names the file in any fault. */
function about<T>(file: File, reading: Promise<T>): Promise<T> {
  return reading.catch((error) => {
    throw new Error(`${file.name}: ${messageOf(error)}`);
  });
}

/** A drawing that cannot be read as outlines becomes a PNG, because a worker cannot rasterise it. */
export async function readMask(file: File): Promise<MaskFile> {
  const bytes = await bytesOf(file, MOST_BYTES);
  const reader = isXml(bytes) ? import('../../src/scene/layout/svg/picture.js') : undefined;
  const svg =
    reader &&
    (await about(
      file,
      reader.then(({ readSvgPicture }) => readSvgPicture(bytes)),
    ));
  if (svg && 'tones' in svg && svg.tones.length === 0)
    throw new Error(`${file.name}: has no shape with an area. ${DRAW}`);
  if (svg && 'tones' in svg) return { file: await dataUrl(file), aspect: svg.aspect };
  const encoded = svg ? new TextEncoder().encode(svg.text(RASTER_SIDE)) : bytes;
  const { width, height, data } = await about(file, webPlatform.image(encoded));
  if (!svg) return { file: await dataUrl(file), aspect: height / width };
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(data), width), 0, 0);
  return { file: await dataUrl(await canvas.convertToBlob()), aspect: svg.aspect };
}

/** Undefined for a picture, and for an SVG that has no size of its own: those are masks. */
export async function readLayout(file: File): Promise<LayoutFile | undefined> {
  const bytes = await bytesOf(file, MOST_BYTES);
  if (isBitmap(bytes)) return undefined;
  const { isDrawing, layoutFrom } = await import('./layout.js');
  if (!isDrawing(bytes)) throw new Error(`${file.name}: is of no kind that can be opened alone. ${TAKES}`);
  const layout = await about(file, layoutFrom(file.name, bytes, await dataUrl(file)));
  return layout.hasUnit || !isXml(bytes) ? layout : undefined;
}

/** `others` are the files that were chosen with it. A browser gives their names without their folders. */
export async function readScene(file: File, others: readonly File[]): Promise<Scene> {
  const scene = checkDocument(sceneSchema, await parseDocument(await bytesOf(file, LIMITS.jsonBytes), file.name));
  const find = async (path: string, fallback?: string): Promise<File> => {
    if (/^data:/i.test(path)) return new File([await (await fetch(path)).blob()], `${file.name}: the data: URL`);
    const named = (name?: string): File | undefined => others.find((other) => other.name === name);
    const found = named(path.split(/[\\/]/).pop()) ?? named(fallback);
    if (found) return found;
    throw new Error(`${file.name}: needs the file "${path}". Choose the scene and that file together.`);
  };
  // Plates, solids, drops and stages all name their files by the same key.
  const embed = async (part: unknown, key?: string): Promise<void> => {
    if (typeof part !== 'object' || part === null || key === 'voltages') return;
    if ('file' in part && typeof part.file === 'string') {
      const found = await find(part.file, 'shape' in part && part.shape === 'result' ? STATE_FILE : undefined);
      part.file = key === 'image' ? (await readMask(found)).file : await embedded(found);
    }
    for (const [name, inner] of Object.entries(part)) if (typeof inner === 'object') await embed(inner, name);
  };
  await embed(scene);
  return scene;
}

export function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Indented, with each list of numbers on one line. */
export function sceneBlob(scene: Scene): Blob {
  const text = JSON.stringify({ formatVersion: 1, ...scene }, null, 2).replace(
    /\[\n[\d\s,.e+-]+\]/g,
    (list) => `[${list.slice(1, -1).trim().replace(/\s+/g, ' ')}]`,
  );
  return new Blob([text, '\n'], { type: 'application/json' });
}
