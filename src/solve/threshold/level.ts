// Thresholding: the level set that keeps the volume (the wetting paper's Algorithm 5).

import { floorOf } from '../../mesh/integrals.js';
import { type Bytes, NONE } from '../../mesh/kernel-memory.js';
import { withSurface } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import { type Arena, FRESH_ARRAYS } from './arena.js';
import type { LineField } from './field.js';
import { type LineShape, LONG_LINE } from './line-shape.js';

export interface LevelSet {
  level: number;
  /** Good for as long as the lines. */
  offsets: Float64Array;
  largestOffset: number;
  surface: Surface;
  /** Whether every line has a root, but for a few strays. */
  complete: boolean;
  keepsVolume: boolean;
  /** Where the footing `repairs`: 1 for each node of a layer of liquid that does not last. */
  vanishing?: Uint8Array;
}

/** The search stops here, which shifts the level by less than the heat step's error. */
export const VOLUME_TOLERANCE = 3e-7;
/**
 * At a step in the contact line, a line may run along the level set and miss it. A few such nodes wait for a step,
 * which spares a large drop a rebuild. A change of topology strands a whole ring of them.
 */
const MOST_STRAYS = 8;
const NODES_PER_STRAY = 1500;
/**
 * A step that repairs its surface holds no node back. This share of its lines may have no root: a few short ones, whose
 * nodes catch up in the next step, and of the longest ones any but those of a drop that vanishes whole.
 */
const ROOTLESS_SHARE = { short: 0.02, long: 0.9 };
/** Layers that vanish make the volume jump with the level. Such a step scales heights for up to this part of it. */
const MOST_SCALED = 0.01;
/** The solid's term is made again, a few times, if the level ends further than this from the one that it was made for. */
export const LEVEL_DRIFT = 1e-3;
export const MOST_REMAKES = 3;
export const LONGEST_SECANT = 0.2;
const MOST_SECANTS = 30;
/** A level that is known this closely lies on a jump of the volume. */
const NARROWEST_BRACKET = 1e-8;

/** How many lines without a root may wait for a step. */
function sparedOf({ mesh }: Surface, stencil: LineShape['stencil']): number {
  return stencil === LONG_LINE.stencil ? Math.min(MOST_STRAYS, mesh.nodeCount / NODES_PER_STRAY) : 0;
}

/** Likewise, in a step that repairs its surface. */
export function mostRootless({ mesh }: Surface, stencil: LineShape['stencil']): number {
  return mesh.nodeCount * ROOTLESS_SHARE[stencil === LONG_LINE.stencil ? 'long' : 'short'];
}

/** Whether a level set is so near to the volume that its heights may be scaled for the rest. */
export function keepsVolume(excess: number, volume: number, repairs?: boolean): boolean {
  return Math.abs(excess) <= (repairs ? MOST_SCALED : 10 * VOLUME_TOLERANCE) * volume;
}

/** The roots of a field at the last level that was tried. */
class Roots {
  level = Number.NaN;
  complete = false;
  private vanishing: Uint8Array | undefined;
  private readonly offsets: Float64Array;
  private limits: ArrayLike<number> = [];

  constructor(readonly field: LineField) {
    const { surface, arena } = field.lines;
    this.offsets = arena.take(surface.mesh.nodeCount).fill(0);
  }

  /** Makes the solid's term for a level near this one. */
  prepare(level: number): void {
    this.field.addSolid(level);
    const { layers } = this.field;
    this.limits = layers.length === 1 ? layers[0].limits : layers.flatMap(({ limits }) => Array.from(limits));
  }

  find(level: number): void {
    const { limits, field } = this;
    const { stencil, surface } = field.lines;
    withSurface(surface, (memory) => {
      const offsets = memory.addressOf(this.offsets);
      const { repairs } = field.footing;
      const vanishing = repairs ? (memory.kernels.reserve(surface.mesh.nodeCount) as Bytes) : NONE;
      const missing = memory.kernels.findRoots(
        memory.addressOf(field.series),
        stencil.count,
        memory.pushReals(stencil.at),
        level,
        memory.pushReals(limits),
        limits.length / 3,
        vanishing,
        offsets,
      );
      this.level = level;
      this.complete = missing <= (repairs ? mostRootless : sparedOf)(surface, stencil);
      this.vanishing = repairs && missing > 0 ? memory.readBytes(vanishing, surface.mesh.nodeCount) : undefined;
      if (!repairs && this.complete && missing > 0) memory.kernels.holdStrays(offsets);
      memory.copyReals(offsets, this.offsets);
    });
  }

  volumeAt(level: number): number {
    const { lines, footing } = this.field;
    this.find(level);
    if (footing.volumeOf) return footing.volumeOf(footing.moved(lines, this.offsets, FRESH_ARRAYS));
    return withSurface(lines.surface, (memory) => {
      const floor = floorOf(lines.surface);
      return memory.kernels.volumeAfter(memory.addressOf(lines.spans), memory.addressOf(this.offsets), 1, floor);
    });
  }

  /** The surface may be built in `room`. */
  levelSet(room: Arena): LevelSet {
    const { level, complete, offsets, vanishing } = this;
    const { lines, footing } = this.field;
    const largestOffset = withSurface(lines.surface, (memory) =>
      memory.kernels.largestOffset(memory.addressOf(offsets)),
    );
    return {
      level,
      offsets,
      largestOffset,
      surface: footing.moved(lines, offsets, room),
      complete,
      keepsVolume: true,
      vanishing,
    };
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
    if (high - low < NARROWEST_BRACKET) break;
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
    return roots.levelSet(FRESH_ARRAYS);
  }
  let excess = keepVolume(roots, volume, lastLevel ?? field.meanAtNodes(), area);
  for (let pass = 0; pass < MOST_REMAKES && field.followsLevel && Math.abs(roots.level - guess) > LEVEL_DRIFT; pass++) {
    guess = roots.level;
    roots.prepare(guess);
    excess = keepVolume(roots, volume, guess, area);
  }
  const set = roots.levelSet(field.lines.arena);
  const surface = field.footing.withVolume(set.surface, volume, volume + excess);
  return { ...set, surface, keepsVolume: keepsVolume(excess, volume, field.footing.repairs) };
}
