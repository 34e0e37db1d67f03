// Brings the results of shards together.

import { InputError } from '../../errors.js';
import { pointsOf } from './grid.js';
import { isFinal, type Result } from './record.js';
import { Store } from './store.js';

/** Copies into `out` the records that it lacks. Nothing is written unless all the folders are of one sweep. */
export function mergeFolders(
  folders: readonly string[],
  out: string,
  warn: (message: string) => void,
  force = false,
): { store: Store; results: Map<number, Result> } {
  const shards = folders.map((folder) => Store.open(folder, warn));
  const [{ manifest, folder }] = shards;
  const stranger = shards.find((shard) => shard.manifest.sweep !== manifest.sweep);
  if (stranger) throw new InputError(`${folder} and ${stranger.folder} belong to different sweeps`);
  const points = pointsOf(manifest.axes);
  const found = shards.map((shard) => shard.results(points));
  const store = Store.claim(out, manifest, warn, force && !holds(out, manifest.sweep));
  const results = store.results(points);
  for (const [point, result] of found.flatMap((shard) => [...shard])) {
    const kept = results.get(point);
    if (kept && (isFinal(kept) || !isFinal(result))) continue;
    store.save(point, result);
    results.set(point, result);
  }
  return { store, results };
}

/** `out` may be one of the shards, whose records must not be discarded. */
function holds(folder: string, sweep: string): boolean {
  try {
    return Store.open(folder, () => {}).manifest.sweep === sweep;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
