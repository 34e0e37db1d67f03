// The grid that a thread works on, `Gridding` in src/compute/program.ts, and where points lie on it.

import { real } from './real';
import { VECTOR } from './vector';

/** Points are weighed this many at a time. */
export const CHUNK: usize = 32;
export const PAIR: usize = 2 * VECTOR;
/** Bytes of one axis's weights: up to 8 of f32, or 16 of f64. */
export const AXIS: usize = sizeof<real>() == 4 ? 32 : 128;
export const POINT: usize = 24;
export const OUTSIDE: usize = <usize>-1;
/** Adding this leaves a whole number in the low bits of an f64. */
const TWO_TO_52: f64 = 4503599627370496;

/** A point on the grid. */
@unmanaged
export class Place {
  /** From the window's first cell, in half-widths. */
  x: real;
  y: real;
  z: real;
  /** Byte offset of the window's first cell, or OUTSIDE. */
  corner: usize;
  index: u32;
}
export const PLACE: usize = offsetof<Place>();

/** As `describeGrid` in src/compute/cpu/gridding.ts writes it. */
@unmanaged
export class Grid {
  originX: f64; originY: f64; originZ: f64;
  limitX: f64; limitY: f64; limitZ: f64;
  scale: f64;
  dimension: f64; nx: f64; ny: f64;
  width: f64; coefficients: f64; degree: f64;
  /** Cells of a bin along the first axis and along the others, and the bins along each axis. */
  binLength: f64; binSide: f64; binsX: f64; binsY: f64; binsZ: f64;
  scratch: f64; scratchStride: f64;
}

export let grid: Grid = changetype<Grid>(0);
/** Cells of the window along the first two axes, and along the third. */
export let width: usize = 0;
export let depth: usize = 0;
/** Bytes of a row and of a layer of the grid. */
export let row: usize = 0;
export let layer: usize = 0;

// The thread's scratch.
/** Distance of each cell of the window from its centre, in half-widths, for a point with no fraction. */
export let distances: usize = 0;
/** Of a chunk's points: the weights along the three axes, the places, the bins, and one value each. */
export let weights: usize = 0;
export let places: usize = 0;
export let bins: usize = 0;
export let values: usize = 0;
/** What follows is the kernel's own. */
export let spare: usize = 0;

export function chunkBytes(): usize {
  return AXIS + CHUNK * (3 * AXIS + PLACE + 4 + sizeof<real>());
}

export function useGrid(descriptor: usize, thread: usize): void {
  grid = changetype<Grid>(descriptor);
  width = <usize>grid.width;
  depth = grid.dimension == 3 ? width : 1;
  row = <usize>grid.nx * sizeof<real>();
  layer = <usize>grid.ny * row;
  distances = <usize>grid.scratch + thread * <usize>grid.scratchStride;
  weights = distances + AXIS;
  places = weights + CHUNK * 3 * AXIS;
  bins = places + CHUNK * PLACE;
  values = bins + CHUNK * 4;
  spare = distances + chunkBytes();
  for (let i: usize = 0; i < AXIS / sizeof<real>(); i++) {
    store<real>(distances + i * sizeof<real>(), <real>((2.0 * <f64>i + 2.0 - grid.width) / grid.width));
  }
}

/** Cells of a row that a window covers with its spare lanes. */
@inline
export function paddedWidth(): usize {
  return ((width * sizeof<real>() + PAIR - 1) & ~(PAIR - 1)) / sizeof<real>();
}

@inline
function whole(value: f64): usize {
  return <usize>reinterpret<u64>(value + TWO_TO_52);
}

@inline
function dot(a: v128, b: v128): f64 {
  const products = f64x2.mul(a, b);
  return f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1);
}

/**
 * Fills `places` and `bins` for up to CHUNK points, which are triples of f64. A window near the end of a row starts
 * early, so that its spare lanes stay in the row: the next row may be another thread's.
 */
export function locate(points: usize, count: usize): void {
  const second: usize = depth > 1 ? 8 : 16;
  const origin = f64x2(grid.originX, grid.originY), limit = f64x2(grid.limitX, grid.limitY);
  const lastStart = f64x2(grid.nx - <f64>paddedWidth(), grid.limitY), bytes = f64x2(<f64>sizeof<real>(), <f64>row);
  const factor = f64x2.splat(grid.scale), perCell = 2.0 / grid.width;
  const bottom = grid.originZ, top = grid.limitZ, factorZ = depth > 1 ? grid.scale : 0, layerBytes = <f64>layer;
  const perBin = f64x2(1.0 / grid.binLength, 1.0 / grid.binSide), binSteps = f64x2(1, grid.binsX);
  const binLayer = grid.binsX * grid.binsY, lastBin = whole(binLayer * grid.binsZ);
  for (let p: usize = 0; p < count; p++, points += POINT) {
    const xy = f64x2.mul(f64x2.sub(v128.load64_lane(points + second, v128.load64_zero(points), 1), origin), factor);
    const z = (load<f64>(points, 16) - bottom) * factorZ;
    const ij = f64x2.pmin(f64x2.floor(xy), lastStart), k = floor(z);
    const within = v128.and(f64x2.ge(xy, f64x2.splat(0)), f64x2.lt(xy, limit));
    const inside = i64x2.bitmask(within) == 3 && z >= 0 && z < top;
    const fractions = f64x2.mul(f64x2.sub(xy, ij), f64x2.splat(perCell));
    const place = changetype<Place>(places + p * PLACE);
    if (sizeof<real>() == 8) v128.store(changetype<usize>(place), fractions);
    else v128.store64_lane(changetype<usize>(place), f32x4.demote_f64x2_zero(fractions), 0);
    place.z = <real>((z - k) * perCell);
    place.corner = inside ? whole(dot(ij, bytes) + k * layerBytes) : OUTSIDE;
    const bin = dot(f64x2.floor(f64x2.mul(f64x2.add(ij, f64x2.splat(0.5)), perBin)), binSteps);
    const tier = floor((k + 0.5) * f64x2.extract_lane(perBin, 1));
    store<usize>(bins + 4 * p, inside ? whole(bin + tier * binLayer) : lastBin);
  }
}

/** `Channel`, with addresses and the stride in bytes. */
@unmanaged
export class Channel {
  values: usize;
  stride: usize;
  grid: usize;
}

@inline
export function channelAt(channels: usize, index: usize): Channel {
  return changetype<Channel>(channels + index * offsetof<Channel>());
}
