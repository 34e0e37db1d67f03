// How fine a pattern is near a place, to a contact line that runs through it in a given direction.

import { sort } from '../list';
import { permanent } from '../memory';
import { greater, lesser } from '../points';
import { cuts } from './layers';
import { Painting } from './painting';
import { startRays, transect } from './transect';
import { narrow, narrowestIn } from './views';

/** A change of cos θ by less than this is no feature: about 3° at a right angle. */
const CONTRAST = 0.05;
/** Headings in a half turn. The nearest is within 6° of the line. */
const HEADINGS = 16;
/** In cells, the shortest and the longest path that probes the pattern. The first with enough edges gives their distance. */
const SHORTEST_PROBE: f64 = 1.0 / 65536;
const LONGEST_PROBE: f64 = 16;
const ENOUGH_EDGES = 6;
/** A crowd is this many edges on a path of so many cells, a little askew so that it follows no edge. Two stripes are none. */
const CROWD = 5;
const CROWD_PROBE: f64 = 48;
const ASKEW = 0.1;
const WIDEST_IN_A_CROWD: f64 = 12;
const SAMPLES: f64 = 256;
/** In cells. Outlines wider than this need no probing. */
const PLAINLY_COARSE = 0.5;

/** The first three are lengths, or Infinity. */
@unmanaged
export class Grain {
  /** The narrowest feature, however lonely. */
  narrowest: f64;
  /** The usual distance between edges, where many follow each other: along the line, and across it. */
  along: f64;
  across: f64;
  /** 1 where edges follow each other at all, however far apart, as in an array. */
  crowded: f64;
  /** What it is the grain of. */
  x: f64; y: f64; cell: f64; id: i32; heading: i32;
}

/** The latest grains, in a ring, and a hash table into it. One that is lost from either is measured again, to the same bits. */
const SLOT_BITS = 15;
const slots = permanent<u16>(1 << SLOT_BITS);
const grains = permanent<u8>(<i32>offsetof<Grain>() << SLOT_BITS);
let newest = 0;

@inline
function grainAt(index: i32): Grain {
  return changetype<Grain>(grains.from(index * <i32>offsetof<Grain>()));
}

/** Leaves in `cuts` the places on a path of so many cells where cos θ has risen or fallen, after doing the opposite. */
function findEdges(painting: Painting, cell: f64, x: f64, y: f64, heading: f64, cells: f64): i32 {
  const reach = (cells * cell) / 2, precision = SHORTEST_PROBE * cell, view = painting.probed;
  view.around(x, y, reach);
  narrow(view, painting.whole, false);
  startRays(greater(precision, (2 * reach) / SAMPLES), precision);
  const ray = transect(view, x, y, Math.cos(heading), Math.sin(heading), reach);
  cuts.count = 0;
  for (let i = 0, value = ray.first, low = value, high = value, way = 0; i < ray.count; i += 3) {
    value += ray.changes[i + 2];
    low = lesser(low, value);
    high = greater(high, value);
    const turned = way <= 0 && value > low + CONTRAST ? 1 : way >= 0 && value < high - CONTRAST ? -1 : 0;
    if (turned == 0) continue;
    cuts.push(ray.changes[i + 1]);
    low = high = value;
    way = turned;
  }
  return cuts.count;
}

/** Returns the usual distance between edges along a heading, and notes what else they say. */
function probe(grain: Grain, painting: Painting, heading: f64, sampled: bool): f64 {
  // Off the round numbers on which edges tend to lie.
  const cell = grain.cell, x = grain.x + 0.0731 * cell, y = grain.y + 0.0417 * cell;
  for (let cells = SHORTEST_PROBE; cells <= LONGEST_PROBE; cells *= cells < 1 ? 16 : cells < 4 ? 4 : 2) {
    if (findEdges(painting, cell, x, y, heading, cells) > ENOUGH_EDGES) break;
  }
  const gaps = cuts.values, count = cuts.count - 1;
  for (let i = 0; i < count; i++) gaps[i] = gaps[i + 1] - gaps[i];
  sort(gaps, count);
  if (sampled && count > 0) grain.narrowest = lesser(grain.narrowest, gaps[count >> 2]);
  if (count >= CROWD) grain.crowded = 1;
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += gaps[i];
  return count < ENOUGH_EDGES ? Infinity : sum / <f64>count;
}

function measure(grain: Grain, painting: Painting, heading: f64): void {
  const x = grain.x, y = grain.y, cell = grain.cell, view = painting.probed;
  view.around(x, y, cell);
  narrow(view, painting.whole, false);
  const sampled = view.sampled, outlined = grain.narrowest = narrowestIn(view);
  grain.crowded = 0;
  if (sampled || outlined <= PLAINLY_COARSE * cell) {
    grain.along = probe(grain, painting, heading, sampled);
    grain.across = probe(grain, painting, heading + Math.PI / 2, sampled);
    return;
  }
  grain.along = grain.across = Infinity;
  for (let turn = 0; turn < 2 && outlined < WIDEST_IN_A_CROWD * cell && !grain.crowded; turn++) {
    if (findEdges(painting, cell, x, y, heading + (<f64>turn * Math.PI) / 2 + ASKEW, CROWD_PROBE) >= CROWD) grain.crowded = 1;
  }
}

/** Of the square cell that holds a place. `heading` is in radians from +x. The result is good until the next call. */
export function grainOf(painting: Painting, cell: f64, x: f64, y: f64, heading: f64): Grain {
  const i = floor(x / cell + 0.5), j = floor(y / cell + 0.5), id = painting.id;
  const k = <i32>floor((heading * HEADINGS) / Math.PI + 0.5) & (HEADINGS - 1);
  const hash = (<i32><i64>i * 0x9e3779b1) ^ (<i32><i64>j * 0x85ebca6b) ^ ((id + 64 * k) * 0xc2b2ae35);
  const slot = <i32>(<u32>((hash ^ (hash >>> 15)) * 0x27d4eb2f) >> (32 - SLOT_BITS));
  let grain = grainAt(slots[slot]);
  if (grain.id == id && grain.heading == k && grain.cell == cell && grain.x == i * cell && grain.y == j * cell) return grain;
  newest = (newest + 1) & ((1 << SLOT_BITS) - 1);
  slots[slot] = <u16>newest;
  grain = grainAt(newest);
  // The host may throw while it is measured.
  grain.id = 0;
  grain.heading = k; grain.cell = cell; grain.x = i * cell; grain.y = j * cell;
  measure(grain, painting, (<f64>k * Math.PI) / HEADINGS);
  grain.id = id;
  return grain;
}
