// Thresholding: the level set that keeps the volume (Algorithm 5).

import { volumeOf } from '../../mesh/integrals.js';
import { withVolume } from '../../mesh/rescale.js';
import { displaced, type Surface } from '../../mesh/surface.js';
import type { LineField } from './field.js';
import { LONG_LINE } from './stencil.js';

export interface LevelSet {
  level: number;
  offsets: Float64Array;
  surface: Surface;
  /** Whether every line has a root, but for a few strays. */
  complete: boolean;
  keepsVolume: boolean;
}

/** The search stops here, which shifts the level by less than the heat step's error. Rescaling takes up the rest. */
const VOLUME_TOLERANCE = 3e-7;
/**
 * At a step in the contact line, a line may run along the level set and miss it. A few such nodes wait for a step,
 * which spares a large drop a rebuild. A change of topology strands a whole ring of them.
 */
const MOST_STRAYS = 8;
const NODES_PER_STRAY = 1500;
/** The wall's term is made again if the level ends further than this from the one that it was made for. */
const LEVEL_DRIFT = 1e-3;

function levelSet(field: LineField, level: number): LevelSet {
  const { surface, spans } = field.lines;
  const offsets = new Float64Array(surface.mesh.nodeCount);
  const missing = field.roots(level, offsets);
  const spared =
    field.lines.stencil === LONG_LINE.stencil ? Math.min(MOST_STRAYS, offsets.length / NODES_PER_STRAY) : 0;
  const complete = missing <= spared;
  if (complete && missing > 0) for (let i = 0; i < offsets.length; i++) if (Math.abs(offsets[i]) === 1) offsets[i] = 0;
  return { level, offsets, surface: displaced(surface, spans, offsets), complete, keepsVolume: true };
}

/** The secant method, kept within the bracket once there is one. Volume falls as the level rises. */
function keepVolume(field: LineField, volume: number, guess: number, area: number): LevelSet {
  let slope = -area * field.lines.sigma * Math.sqrt(2 * Math.PI);
  let set = levelSet(field, guess);
  let excess = volumeOf(set.surface) - volume;
  let [low, high] = [-Infinity, Infinity];
  for (let i = 0; i < 30 && Math.abs(excess) > VOLUME_TOLERANCE * volume; i++) {
    if (excess > 0) low = set.level;
    else high = set.level;
    const secant = set.level - Math.max(-0.2, Math.min(0.2, excess / slope));
    const next = levelSet(field, secant > low && secant < high ? secant : (low + high) / 2);
    const nextExcess = volumeOf(next.surface) - volume;
    const measured = (nextExcess - excess) / (next.level - set.level);
    if (measured < 0) slope = measured;
    [set, excess] = [next, nextExcess];
  }
  const surface = withVolume(set.surface, volume, volume + excess);
  return { ...set, surface, keepsVolume: Math.abs(excess) <= 10 * VOLUME_TOLERANCE * volume };
}

/** With no volume to keep, the level is one half. `area` need only be rough. */
export function threshold(field: LineField, volume: number | null, lastLevel: number | null, area: number): LevelSet {
  let guess = volume === null ? 0.5 : (lastLevel ?? 0.5);
  field.addWall(guess);
  if (volume === null) return levelSet(field, guess);
  let set = keepVolume(field, volume, lastLevel ?? field.meanAtNodes(), area);
  for (let pass = 0; pass < 3 && field.followsLevel && Math.abs(set.level - guess) > LEVEL_DRIFT; pass++) {
    guess = set.level;
    field.addWall(guess);
    set = keepVolume(field, volume, guess, area);
  }
  return set;
}
