// All that a run needs, beside its scene, to go on where it stopped.

import { KeyError } from '../scene/document.js';
import type { Changes, Scene } from '../scene/schema.js';
import { isEntries } from '../scene/tidy.js';
import type { SolidSetting } from '../solid/solid.js';
import type { Snapshot } from './engine.js';

/** Plain JSON data. Only `formatVersion` is for others to read. */
export interface Checkpoint {
  formatVersion: 1 | 2 | 3;
  /** Tells the scene from others. */
  scene: string;
  /** What has replaced parts of the scene since it began. */
  changes: Pick<Changes, 'substrate' | 'gravity' | 'duration' | 'vapour' | 'contactLine' | 'loads'>;
  /** The gap and the voltages that `change` has set. */
  setting?: SolidSetting;
  seconds: number;
  snapshot: Snapshot;
}

const [FNV_BASIS, FNV_PRIME] = [0x811c9dc5, 0x01000193];

/** A hash (FNV-1a) of all in a checked scene that bears on the result, in whatever order its keys are. */
export function fingerprint({ name, $schema, formatVersion, ...scene }: Scene): string {
  const text = JSON.stringify(scene, (_key, value: unknown) =>
    isEntries(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
  let hash = FNV_BASIS;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), FNV_PRIME);
  return (hash >>> 0).toString(16);
}

export function checkCheckpoint(checkpoint: Checkpoint, scene: Scene): void {
  const refuse = (cause: string): never => {
    throw new KeyError(['checkpoint'], cause);
  };
  if (checkpoint.formatVersion > 3) refuse('is in a later format, which needs a newer sessile');
  if (!checkpoint.snapshot?.state || checkpoint.snapshot.version !== checkpoint.formatVersion || !checkpoint.changes)
    refuse('is not a checkpoint');
  if (checkpoint.scene !== fingerprint(scene)) refuse('is of a different scene');
}
