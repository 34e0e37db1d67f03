// Scenes and the files that they refer to, from disk.

import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { checkDocument } from '../../scene/check.js';
import type { Document } from '../../scene/document.js';
import type { Decoders } from '../../scene/files.js';
import { LIMITS } from '../../scene/limits.js';
import { sceneSchema } from '../../scene/schema.js';
import type { SceneFile } from '../../scene/setup.js';
import { readBytes, readDocument } from './file.js';

/** Each library is loaded only for a scene that needs it. */
export const nodeDecoders: Decoders = {
  image: async (bytes) => (await import('./decode-image.js')).decodeImage(bytes),
  mesh: async (bytes) => (await import('./decode-mesh.js')).decodeMesh(bytes),
};

/** Reads files relative to a folder. A path written on Windows works everywhere. */
export function filesIn(folder: string): (name: string) => Promise<Uint8Array> {
  const base = resolve(folder);
  return (name) => {
    const path = name.replaceAll('\\', '/');
    const shown = isAbsolute(folder) ? base : relative('.', base);
    return readBytes(isAbsolute(path) ? path : join(shown, path), LIMITS.fileBytes);
  };
}

/** Reads and checks a JSON or YAML scene. The files that it names are read when a simulation is made of it. */
export async function loadScene(path: string): Promise<SceneFile> {
  return sceneIn(await readDocument(path), dirname(path));
}

/** The files that it names are relative to `folder`. */
export function sceneIn(document: Document, folder: string): SceneFile {
  const { name, lineOf } = document;
  return { scene: checkDocument(sceneSchema, document), loadFile: filesIn(folder), source: { name, lineOf } };
}
