// Spreading and interpolation. Points go in chunks: first all their window weights, then their sums over the grid.
// A row of the window is covered by pairs of vectors, whose spare lanes have weight zero.

import { real } from './real';
import { add, mul, mulAdd, splat, sub, sumLanes, VECTOR } from './vector';

const CHUNK = 32;
/** Bytes of one axis's weights: 16 of f64. */
const AXIS: usize = 128;
const RECORD: usize = 3 * AXIS;
const PAIR: usize = 2 * VECTOR;
const OUTSIDE: usize = <usize>-1;

/** Each point's weights along the three axes, and the byte offset of its window's first cell. */
const weights = memory.data(CHUNK * <i32>RECORD, 16);
const corners = memory.data(CHUNK * 4, 16);
/** Distance of each cell of the window from its centre, in half-widths, for a point with no fraction. */
const distances = memory.data(<i32>AXIS, 16);

let width = 0;
let depth = 0;
let coefficients: usize = 0;
let degree = 0;
let rowCells = 0;
let planeCells = 0;
let secondAxis: usize = 0;
let scale: f64 = 0;
let originX: f64 = 0;
let originY: f64 = 0;
let originZ: f64 = 0;
let limitX: f64 = 0;
let limitY: f64 = 0;
let limitZ: f64 = 0;

export function setGrid(dimension: i32, nx: i32, ny: i32, cells: i32, polynomial: usize, terms: i32): void {
  width = cells;
  depth = dimension == 3 ? cells : 1;
  secondAxis = dimension == 3 ? 8 : 16;
  rowCells = nx;
  planeCells = nx * ny;
  coefficients = polynomial;
  degree = terms;
  for (let i = 0; i < 16; i++) store<real>(distances + i * sizeof<real>(), <real>(<f64>(2 * i + 2 - cells) / <f64>cells));
}

export function setFrame(factor: f64, x: f64, y: f64, z: f64, nx: f64, ny: f64, nz: f64): void {
  scale = factor;
  originX = x;
  originY = y;
  originZ = z;
  limitX = nx;
  limitY = ny;
  limitZ = nz;
}

@inline
function parabola(distance: v128, shift: v128): v128 {
  const d = sub(distance, shift);
  return v128.pmax<real>(sub(splat(1), mul(d, d)), splat(0));
}

/** Fills `corners`, and `weights` with the window's argument s. */
function locate(points: usize, count: i32): void {
  const perCell = 2.0 / <f64>width;
  const rowBytes = <usize>width * sizeof<real>();
  for (let p = 0; p < count; p++, points += 24) {
    const x = (load<f64>(points) - originX) * scale;
    const y = (load<f64>(points + secondAxis) - originY) * scale;
    const z = depth > 1 ? (load<f64>(points, 16) - originZ) * scale : 0;
    const i = floor(x);
    const j = floor(y);
    const k = floor(z);
    const inside = i >= 0 && i < limitX && j >= 0 && j < limitY && k >= 0 && k < limitZ;
    store<usize>(corners + 4 * p, inside ? <usize>(<i32>i + <i32>j * rowCells + <i32>k * planeCells) * sizeof<real>() : OUTSIDE);
    const shiftX = splat((x - i) * perCell);
    const shiftY = splat((y - j) * perCell);
    const shiftZ = splat((z - k) * perCell);
    for (let v: usize = 0; v < rowBytes; v += PAIR) {
      const at = weights + p * RECORD + v;
      const low = v128.load(distances + v);
      const high = v128.load(distances + v, VECTOR);
      v128.store(at, parabola(low, shiftX));
      v128.store(at, parabola(high, shiftX), VECTOR);
      v128.store(at, parabola(low, shiftY), AXIS);
      v128.store(at, parabola(high, shiftY), AXIS + VECTOR);
      v128.store(at, parabola(low, shiftZ), 2 * AXIS);
      v128.store(at, parabola(high, shiftZ), 2 * AXIS + VECTOR);
    }
  }
}

/** Turns each s in `weights` into the window's value, by six independent chains of Horner's rule. */
function weigh(count: i32): void {
  const rowBytes = <usize>width * sizeof<real>();
  const first = coefficients;
  const last = first + <usize>(degree - 1) * sizeof<real>();
  for (let p = 0; p < count; p++) {
    for (let v: usize = 0; v < rowBytes; v += PAIR) {
      const at = weights + p * RECORD + v;
      const s0 = v128.load(at);
      const s1 = v128.load(at, VECTOR);
      const s2 = v128.load(at, AXIS);
      const s3 = v128.load(at, AXIS + VECTOR);
      const s4 = v128.load(at, 2 * AXIS);
      const s5 = v128.load(at, 2 * AXIS + VECTOR);
      const top = v128.load_splat<real>(last);
      let w0 = mul(top, s0);
      let w1 = mul(top, s1);
      let w2 = mul(top, s2);
      let w3 = mul(top, s3);
      let w4 = mul(top, s4);
      let w5 = mul(top, s5);
      for (let term = last - sizeof<real>(); term >= first; term -= sizeof<real>()) {
        const c = v128.load_splat<real>(term);
        w0 = mul(add(w0, c), s0);
        w1 = mul(add(w1, c), s1);
        w2 = mul(add(w2, c), s2);
        w3 = mul(add(w3, c), s3);
        w4 = mul(add(w4, c), s4);
        w5 = mul(add(w5, c), s5);
      }
      v128.store(at, w0);
      v128.store(at, w1, VECTOR);
      v128.store(at, w2, AXIS);
      v128.store(at, w3, AXIS + VECTOR);
      v128.store(at, w4, 2 * AXIS);
      v128.store(at, w5, 2 * AXIS + VECTOR);
    }
    if (depth == 1) store<real>(weights + p * RECORD, <real>1, 2 * AXIS);
  }
}

function spreadChunk(count: i32, values: usize, stride: usize, grid: usize): void {
  const rowBytes = <usize>width * sizeof<real>();
  const depthBytes = <usize>depth * sizeof<real>();
  const row = <usize>rowCells * sizeof<real>();
  const plane = <usize>planeCells * sizeof<real>();
  for (let p = 0; p < count; p++, values += stride) {
    const corner = load<usize>(corners + 4 * p);
    if (corner == OUTSIDE) continue;
    const record = weights + p * RECORD;
    const strength = v128.load_splat<real>(values);
    for (let v: usize = 0; v < rowBytes; v += PAIR) {
      const low = mul(strength, v128.load(record + v));
      const high = mul(strength, v128.load(record + v, VECTOR));
      for (let k: usize = 0, layer = grid + corner + v; k < depthBytes; k += sizeof<real>(), layer += plane) {
        const wz = v128.load_splat<real>(record + k, 2 * AXIS);
        const a = mul(low, wz);
        const b = mul(high, wz);
        for (let j: usize = 0, at = layer; j < rowBytes; j += sizeof<real>(), at += row) {
          const wy = v128.load_splat<real>(record + j, AXIS);
          v128.store(at, mulAdd(a, wy, v128.load(at)));
          v128.store(at, mulAdd(b, wy, v128.load(at, VECTOR)), VECTOR);
        }
      }
    }
  }
}

function interpolateChunk(count: i32, values: usize, stride: usize, grid: usize): void {
  const rowBytes = <usize>width * sizeof<real>();
  const depthBytes = <usize>depth * sizeof<real>();
  const row = <usize>rowCells * sizeof<real>();
  const plane = <usize>planeCells * sizeof<real>();
  for (let p = 0; p < count; p++, values += stride) {
    const corner = load<usize>(corners + 4 * p);
    if (corner == OUTSIDE) continue;
    const record = weights + p * RECORD;
    let sum = splat(0);
    for (let v: usize = 0; v < rowBytes; v += PAIR) {
      let low = splat(0);
      let high = low;
      for (let k: usize = 0, layer = grid + corner + v; k < depthBytes; k += sizeof<real>(), layer += plane) {
        let a = splat(0);
        let b = a;
        for (let j: usize = 0, at = layer; j < rowBytes; j += sizeof<real>(), at += row) {
          const wy = v128.load_splat<real>(record + j, AXIS);
          a = mulAdd(v128.load(at), wy, a);
          b = mulAdd(v128.load(at, VECTOR), wy, b);
        }
        const wz = v128.load_splat<real>(record + k, 2 * AXIS);
        low = mulAdd(a, wz, low);
        high = mulAdd(b, wz, high);
      }
      sum = mulAdd(low, v128.load(record + v), mulAdd(high, v128.load(record + v, VECTOR), sum));
    }
    store<real>(values, sumLanes(sum));
  }
}

/** `channels` holds three u32 each, in bytes: the address of the first value, their stride, and the grid's address. */
export function grid(spreading: bool, points: usize, start: i32, end: i32, channels: usize, channelCount: i32): void {
  for (; start < end; start += CHUNK, points += 24 * CHUNK) {
    const count = min(CHUNK, end - start);
    locate(points, count);
    weigh(count);
    for (let c = 0, at = channels; c < channelCount; c++, at += 12) {
      const stride = load<usize>(at, 4);
      const values = load<usize>(at) + <usize>start * stride;
      if (spreading) spreadChunk(count, values, stride, load<usize>(at, 8));
      else interpolateChunk(count, values, stride, load<usize>(at, 8));
    }
  }
}
