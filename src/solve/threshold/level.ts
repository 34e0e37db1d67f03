// Thresholding: the level set that keeps the volume (the wetting paper's Algorithm 5).

import { Resident } from '../../mesh/resident.js';
import type { Surface } from '../../mesh/surface.js';
import type { LineField } from './field.js';
import { LONG_LINE } from './line-shape.js';

export interface LevelSet {
  level: number;
  offsets: Float64Array;
  surface: Surface;
  /** Whether every line has a root, but for a few strays. */
  complete: boolean;
  keepsVolume: boolean;
}

/** The search stops here, which shifts the level by less than the heat step's error. */
export const VOLUME_TOLERANCE = 3e-7;
/**
 * At a step in the contact line, a line may run along the level set and miss it. A few such nodes wait for a step,
 * which spares a large drop a rebuild. A change of topology strands a whole ring of them.
 */
const MOST_STRAYS = 8;
const NODES_PER_STRAY = 1500;
/** The solid's term is made again, a few times, if the level ends further than this from the one that it was made for. */
const LEVEL_DRIFT = 1e-3;
const MOST_REMAKES = 3;
const LONGEST_SECANT = 0.2;
const MOST_SECANTS = 30;

/** A memory of its own, since measuring a trial surface on a shaped solid would clear the shared one. */
let memory: Resident | undefined;

/** The field and its roots, in the kernels' memory. One is in use at a time. */
class Roots {
  level = Number.NaN;
  complete = false;
  private readonly memory: Resident;
  private readonly at: Record<'samples' | 'spans' | 'offsets' | 'series' | 'limits', number>;
  private limitCount = 0;

  constructor(readonly field: LineField) {
    const { surface, stencil, spans } = field.lines;
    const { nodeCount } = surface.mesh;
    memory ??= new Resident();
    this.memory = memory.load(surface);
    this.at = {
      samples: memory.pushReals(stencil.at),
      spans: memory.pushReals(spans),
      offsets: memory.pushZeros(nodeCount),
      series: memory.kernels.reserve(8 * stencil.count * nodeCount),
      limits: memory.kernels.reserve(24 * field.layers.reduce((sum, { members }) => sum + members.rimCount, 0)),
    };
  }

  /** Makes the solid's term for a level near this one. */
  prepare(level: number): void {
    const { field, memory, at } = this;
    field.addSolid(level);
    const limits = field.limits();
    memory.write(at.series, field.series);
    memory.write(at.limits, limits);
    this.limitCount = limits.length / 3;
  }

  find(level: number): void {
    const { at } = this;
    const { kernels } = this.memory;
    const { stencil, surface } = this.field.lines;
    const missing = kernels.findRoots(
      at.series,
      stencil.count,
      at.samples,
      level,
      at.limits,
      this.limitCount,
      at.offsets,
    );
    const spared = stencil === LONG_LINE.stencil ? Math.min(MOST_STRAYS, surface.mesh.nodeCount / NODES_PER_STRAY) : 0;
    this.level = level;
    this.complete = missing <= spared;
    if (this.complete && missing > 0) kernels.holdStrays(at.offsets);
  }

  volumeAt(level: number): number {
    const { at, field } = this;
    const { points, mesh } = field.lines.surface;
    this.find(level);
    if (field.footing.volumeOf) return field.footing.volumeOf(this.levelSet().surface);
    return this.memory.kernels.volumeAfter(at.spans, at.offsets, mesh.rim.length > 0 ? 0 : points[2]);
  }

  levelSet(): LevelSet {
    const { level, complete } = this;
    const { lines, footing } = this.field;
    const offsets = this.memory.readReals(this.at.offsets, lines.surface.mesh.nodeCount);
    return { level, offsets, surface: footing.moved(lines, offsets), complete, keepsVolume: true };
  }
}

/** The secant method, kept within the bracket once there is one. Returns the volume still in excess. */
function keepVolume(roots: Roots, volume: number, guess: number, area: number): number {
  let slope = -area * roots.field.lines.sigma * Math.sqrt(2 * Math.PI);
  let excess = roots.volumeAt(guess) - volume;
  let [low, high] = [-Infinity, Infinity];
  for (let i = 0; i < MOST_SECANTS && Math.abs(excess) > VOLUME_TOLERANCE * volume; i++) {
    const { level } = roots;
    if (excess > 0) low = level;
    else high = level;
    const secant = level - Math.max(-LONGEST_SECANT, Math.min(LONGEST_SECANT, excess / slope));
    const nextExcess = roots.volumeAt(secant > low && secant < high ? secant : (low + high) / 2) - volume;
    const measured = (nextExcess - excess) / (roots.level - level);
    if (measured < 0) slope = measured;
    excess = nextExcess;
  }
  return excess;
}

/** With no volume to keep, the level is one half. `area` need only be rough. */
export function threshold(field: LineField, volume: number | null, lastLevel: number | null, area: number): LevelSet {
  const roots = new Roots(field);
  let guess = volume === null ? 0.5 : (lastLevel ?? 0.5);
  roots.prepare(guess);
  if (volume === null) {
    roots.find(guess);
    return roots.levelSet();
  }
  let excess = keepVolume(roots, volume, lastLevel ?? field.meanAtNodes(), area);
  for (let pass = 0; pass < MOST_REMAKES && field.followsLevel && Math.abs(roots.level - guess) > LEVEL_DRIFT; pass++) {
    guess = roots.level;
    roots.prepare(guess);
    excess = keepVolume(roots, volume, guess, area);
  }
  const set = roots.levelSet();
  const keepsVolume = Math.abs(excess) <= 10 * VOLUME_TOLERANCE * volume;
  return { ...set, surface: field.footing.withVolume(set.surface, volume, volume + excess), keepsVolume };
}
