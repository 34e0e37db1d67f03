// The files that a scene refers to: which they are, and how their contents arrive.

import { InputError } from '../errors.js';
import type { Pixels } from '../solid/pattern/mask.js';
import { errorInFile, type KeyPath, keyed, keyName } from './document.js';
import { isBitmap, isXml } from './encoding.js';
import type { Drawing } from './layout/drawing.js';
import type { Tone } from './layout/svg/picture.js';
import { LIMITS, mebibytes } from './limits.js';
import type { Scene, SceneDrop, SceneSubstrate } from './schema.js';
import { parseState, STATE_FILE, type State } from './state.js';

/** (x, y, z) triples, and three indices into them for each triangle. */
export interface TriangleMesh {
  points: ArrayLike<number>;
  triangles: ArrayLike<number>;
}

export type FileContent = Uint8Array | Pixels | TriangleMesh;

/** Gives a file's bytes, or a picture or mesh that is decoded already. `name` is as the scene has it. */
export type FileLoader = (name: string) => FileContent | Promise<FileContent>;

/** Each throws an InputError that gives the cause alone. */
export interface Decoders {
  /** A bitmap, or an SVG as `plainSvg` writes it. */
  image(bytes: Uint8Array): Promise<Pixels>;
  mesh(bytes: Uint8Array): Promise<TriangleMesh>;
}

/** A drawing's outlines, or pixels, with what kept a drawing from being read as outlines. */
export type Picture = { tones: readonly Tone[] } | { pixels: Pixels; reason?: string };

const DATA_URL = /^data:[^,]*,/i;

/** The names for which the scene's `FileLoader` will be asked, each once. */
export function sceneFiles(scene: Scene): string[] {
  const shapes = (scene.solids ?? []).map((solid) => ('file' in solid ? solid.file : undefined));
  const names = [...platesOf(scene).flatMap(plateFiles), ...shapes, ...scene.drops.map(dropFile)];
  return [...new Set(names.filter((name): name is string => name !== undefined && !DATA_URL.test(name)))];
}

export function platesOf({ substrate, cover }: Scene): SceneSubstrate[] {
  return [substrate, cover].filter((plate) => plate !== undefined);
}

function plateFiles({ image, heightMap, layouts = [] }: SceneSubstrate): (string | undefined)[] {
  return [image?.file, heightMap?.file, ...layouts.map(({ file }) => file)];
}

function dropFile(drop: SceneDrop): string | undefined {
  return drop.shape === 'result' ? stateFile(drop.file) : drop.shape === 'mesh' ? drop.file : undefined;
}

function stateFile(name: string): string {
  return /\.json$/i.test(name) || DATA_URL.test(name) ? name : `${name.replace(/[\\/]$/, '')}/${STATE_FILE}`;
}

export function checkPixelCount(width: number, height: number): void {
  if (width * height <= LIMITS.pixels && Math.max(width, height) <= LIMITS.pixelsPerSide) return;
  throw new InputError(
    `has ${width} × ${height} pixels, and the limit is ${LIMITS.pixels} in all and ${LIMITS.pixelsPerSide} a side`,
  );
}

export function checkTriangleCount(count: number): void {
  if (count > LIMITS.triangles) throw new InputError(`has more than the limit of ${LIMITS.triangles} triangles`);
}

/** Loads and decodes, and names the key and the file in any fault. */
export class SceneFiles {
  /** Of what was skipped in them, or may not be what their author meant. */
  readonly warnings = new Set<string>();

  constructor(
    private readonly loadFile: FileLoader,
    private readonly decoders: Decoders,
  ) {}

  /** A drawing that must be rasterised gets about `side` pixels along its longer side. */
  image(name: string, side: number, path: KeyPath): Promise<Picture> {
    return this.open(name, path, async (content) => {
      const isSvg = content instanceof Uint8Array && isXml(content);
      const svg = isSvg ? (await import('./layout/svg/picture.js')).readSvgPicture(content) : undefined;
      if (svg?.warning) this.warn(name, path, svg.warning);
      if (svg && 'tones' in svg) return svg;
      const encoded = svg ? new TextEncoder().encode(svg.text(side)) : content;
      return { pixels: await this.pixelsOf(encoded), reason: svg?.reason };
    });
  }

  /** `read` gets a bitmap's pixels, or the bytes of any other file. It runs here so that its faults name the file. */
  samples<T>(name: string, path: KeyPath, read: (content: Uint8Array | Pixels) => Promise<T>): Promise<T> {
    return this.open(name, path, async (content) =>
      read(content instanceof Uint8Array && !isBitmap(content) ? content : await this.pixelsOf(content)),
    );
  }

  drawing(name: string, path: KeyPath): Promise<Drawing> {
    return this.open(name, path, async (content) => {
      if (!(content instanceof Uint8Array)) throw new InputError('must be given as bytes');
      return (await import('./layout/read.js')).readDrawing(content);
    });
  }

  /** Runs `read`, and names the key and the file in any fault. */
  about<T>(name: string, path: KeyPath, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw error instanceof InputError ? keyed(path, errorInFile(shownName(name), undefined, error.message)) : error;
    }
  }

  /** The warning goes on from the file's name. */
  warn(name: string, path: KeyPath, warning: string): void {
    this.warnings.add(`${keyName(path)}: ${shownName(name)} ${warning}`);
  }

  /** `finish` runs here so that its faults name the file too. */
  mesh<T>(name: string, path: KeyPath, finish: (mesh: TriangleMesh, warn: (warning: string) => void) => T): Promise<T> {
    return this.open(name, path, async (content) => {
      const mesh = content instanceof Uint8Array ? await this.decoders.mesh(content) : content;
      if (!('triangles' in mesh)) throw new InputError('is not a mesh');
      checkTriangleCount(mesh.triangles.length / 3);
      return finish(mesh, (warning) => this.warn(name, path, warning));
    });
  }

  state(name: string, path: KeyPath): Promise<State> {
    return this.open(stateFile(name), path, async (content) => {
      if (!(content instanceof Uint8Array)) throw new InputError(`must be given as the bytes of a ${STATE_FILE}`);
      return parseState(content);
    });
  }

  private async pixelsOf(content: FileContent): Promise<Pixels> {
    const pixels = content instanceof Uint8Array ? await this.decoders.image(content) : content;
    if (!('data' in pixels) || ![1, 2, 3, 4].includes(pixels.data.length / (pixels.width * pixels.height))) {
      throw new InputError('is not a picture with 1 to 4 samples for each pixel');
    }
    checkPixelCount(pixels.width, pixels.height);
    return pixels;
  }

  private async open<T>(name: string, path: KeyPath, decode: (content: FileContent) => Promise<T>): Promise<T> {
    const inline = DATA_URL.test(name);
    const named = (error: unknown): InputError =>
      errorInFile(shownName(name), undefined, error instanceof Error ? error.message : String(error));
    let content: FileContent;
    try {
      content = inline ? decodeDataUrl(name) : await this.loadFile(name);
      if (!content) throw new Error('loadFile gave nothing for it');
    } catch (error) {
      // A loader's own InputError names the file already, and with its folder.
      throw keyed(path, error instanceof InputError ? error : named(error));
    }
    try {
      if (content instanceof Uint8Array && content.length > LIMITS.fileBytes) {
        throw new InputError(`is larger than the limit of ${mebibytes(LIMITS.fileBytes)}`);
      }
      return await decode(content);
    } catch (error) {
      throw error instanceof InputError ? keyed(path, named(error)) : error;
    }
  }
}

export function shownName(name: string): string {
  return DATA_URL.test(name) ? 'the data: URL' : name;
}

function decodeDataUrl(url: string): Uint8Array {
  const start = url.indexOf(',') + 1;
  if (!/;base64,$/i.test(url.slice(0, start))) return new TextEncoder().encode(decodeURIComponent(url.slice(start)));
  const binary = atob(url.slice(start));
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}
