// Tells a scene from others, the content of its masks and meshes included.

import { createHash } from 'node:crypto';
import { sceneFiles } from '../../scene/files.js';
import type { SceneFile } from '../../scene/setup.js';
import { fingerprint } from '../../simulation/checkpoint.js';

export async function hashScene({ scene, loadFile }: SceneFile): Promise<string> {
  const hash = createHash('sha256').update(fingerprint(scene));
  for (const name of sceneFiles(scene)) {
    const content = await loadFile(name);
    hash.update(content instanceof Uint8Array ? content : JSON.stringify(content));
  }
  return hash.digest('hex');
}
