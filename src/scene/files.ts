// The files that a scene refers to: which they are, and how their contents arrive.

import { InputError } from '../errors.js';
import type { Pixels } from '../solid/pattern/mask.js';
import { errorInFile, type KeyPath, keyed } from './document.js';
import { LIMITS, mebibytes } from './limits.js';
import type { Scene, SceneDrop } from './schema.js';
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
  /** A drawing is rasterised to about `side` pixels along its longer side. */
  image(bytes: Uint8Array, side: number): Promise<Pixels>;
  mesh(bytes: Uint8Array): Promise<TriangleMesh>;
}

const DATA_URL = /^data:[^,]*,/i;

/** The names for which the scene's `FileLoader` will be asked, each once. */
export function sceneFiles(scene: Scene): string[] {
  const names = [scene.substrate?.image?.file, ...scene.drops.map(dropFile)];
  return [...new Set(names.filter((name): name is string => name !== undefined && !DATA_URL.test(name)))];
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
  constructor(
    private readonly loadFile: FileLoader,
    private readonly decoders: Decoders,
  ) {}

  image(name: string, side: number, path: KeyPath): Promise<Pixels> {
    return this.open(name, path, async (content) => {
      const pixels = content instanceof Uint8Array ? await this.decoders.image(content, side) : content;
      if (!('data' in pixels) || ![1, 2, 3, 4].includes(pixels.data.length / (pixels.width * pixels.height))) {
        throw new InputError('is not a picture with 1 to 4 samples for each pixel');
      }
      checkPixelCount(pixels.width, pixels.height);
      return pixels;
    });
  }

  /** `finish` runs here so that its faults name the file too. */
  mesh<T>(name: string, path: KeyPath, finish: (mesh: TriangleMesh) => T): Promise<T> {
    return this.open(name, path, async (content) => {
      const mesh = content instanceof Uint8Array ? await this.decoders.mesh(content) : content;
      if (!('triangles' in mesh)) throw new InputError('is not a mesh');
      checkTriangleCount(mesh.triangles.length / 3);
      return finish(mesh);
    });
  }

  state(name: string, path: KeyPath): Promise<State> {
    return this.open(stateFile(name), path, async (content) => {
      if (!(content instanceof Uint8Array)) throw new InputError(`must be given as the bytes of a ${STATE_FILE}`);
      return parseState(content);
    });
  }

  private async open<T>(name: string, path: KeyPath, decode: (content: FileContent) => Promise<T>): Promise<T> {
    const inline = DATA_URL.test(name);
    const named = (error: unknown): InputError =>
      errorInFile(inline ? 'the data: URL' : name, undefined, error instanceof Error ? error.message : String(error));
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

function decodeDataUrl(url: string): Uint8Array {
  const start = url.indexOf(',') + 1;
  if (!/;base64,$/i.test(url.slice(0, start))) return new TextEncoder().encode(decodeURIComponent(url.slice(start)));
  const binary = atob(url.slice(start));
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}
