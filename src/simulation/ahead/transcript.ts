// What set-up read from outside, so that another thread, with neither the files nor the decoders, can set up again.

import type { Decoders, FileContent, FileLoader, TriangleMesh } from '../../scene/files.js';
import type { Pixels } from '../../solid/pattern/mask.js';

export interface Transcript {
  files: Map<string, FileContent>;
  images: [encoded: Uint8Array, decoded: Pixels][];
  meshes: [encoded: Uint8Array, decoded: TriangleMesh][];
}

export type Sources = Decoders & { loadFile: FileLoader };

const blank = (): Transcript => ({ files: new Map(), images: [], meshes: [] });

/** The same sources, and a way to take what they have given since it was last taken. */
export function transcribe(sources: Sources): Sources & { take(): Transcript } {
  let transcript = blank();
  return {
    async loadFile(name) {
      const content = await sources.loadFile(name);
      transcript.files.set(name, content);
      return content;
    },
    async image(bytes, ...rest) {
      const pixels = await sources.image(bytes, ...rest);
      transcript.images.push([bytes, pixels]);
      return pixels;
    },
    async mesh(bytes) {
      const mesh = await sources.mesh(bytes);
      transcript.meshes.push([bytes, mesh]);
      return mesh;
    },
    take() {
      const taken = transcript;
      transcript = blank();
      return taken;
    },
  };
}

function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('set-up asks for what it did not ask for before');
  return value;
}

function decoded<T>(known: readonly [Uint8Array, T][], bytes: Uint8Array): T {
  return found(
    known.find(([other]) => other.length === bytes.length && other.every((byte, i) => byte === bytes[i])),
  )[1];
}

export function replay(transcript: () => Transcript): Sources {
  return {
    loadFile: (name) => found(transcript().files.get(name)),
    image: async (bytes) => decoded(transcript().images, bytes),
    mesh: async (bytes) => decoded(transcript().meshes, bytes),
  };
}

/** Roughly, since a mesh may come as plain arrays. */
export function bytesIn({ files, images, meshes }: Transcript): number {
  const sizeOf = (content: FileContent): number =>
    content instanceof Uint8Array
      ? content.length
      : 'data' in content
        ? content.data.length
        : 8 * content.points.length;
  return [...files.values(), ...images.flat(), ...meshes.flat()].reduce((sum, content) => sum + sizeOf(content), 0);
}
