// A scene from a file, or from standard input.

import { parseDocument } from '../../io/read/document.js';
import { loadScene, sceneIn } from '../../io/read/scene-file.js';
import { LIMITS } from '../../scene/limits.js';
import type { SceneFile } from '../../scene/setup.js';

/** In place of a path. */
export const STDIN = '-';

/** The files that a scene on standard input names are relative to the working folder. */
export async function readScene(path: string): Promise<SceneFile> {
  if (path !== STDIN) return loadScene(path);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    size += chunk.length;
    // That is enough for it to be refused.
    if (size > LIMITS.jsonBytes) break;
  }
  return sceneIn(await parseDocument(Buffer.concat(chunks), 'stdin'), '.');
}
