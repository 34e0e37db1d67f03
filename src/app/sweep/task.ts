// One point as a worker gets it.

import { createHash } from 'node:crypto';
import type { Scene } from '../../scene/schema.js';
import type { SceneFile } from '../../scene/setup.js';

/** A scene with every file that it names. */
export interface Task {
  scene: Scene;
  files: ReadonlyMap<string, Uint8Array>;
}

/** Names are looked up among the task's own files, and never on a disk. */
export function sceneFileOf({ scene, files }: Task): SceneFile {
  return { scene, loadFile: (name) => files.get(name) ?? Promise.reject(new Error('was not sent with the job')) };
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}
