// One workgroup takes a few pairs of complex lines through a whole pass in workgroup memory: load, FFT, spectral
// multiply, inverse FFT, store. Each thread keeps to one pair. Element e of pair p is at e·pairs + p, in one of two
// halves of the memory.
//
// A row is: length; pairs per workgroup; inner; lines; forward; backward; factors; twiddles; stages, as pairs of
// radix and roots ended by 0; spill; and then `from` and `to`, each as: offset, imaginary, step, innerStride,
// outerStride, count, first.

override FROM_INPUT: bool;
override TO_OUTPUT: bool;
// Lines too long for workgroup memory work in a spill area of `grids`.
override SPILL: bool;

@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read_write> grids: array<f32>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;

const THREADS = 64u;

var<workgroup> elements: array<vec4f, 1024>;
// The task, as the butterflies need it.
var<private> spill: u32;
var<private> n: u32;
// The number of pairs is 2 to this power.
var<private> pairBits: u32;
var<private> backward: bool;
var<private> factors: u32;
var<private> twiddles: u32;

// Exchanging real and imaginary parts before and after a DFT reverses the sign of its exponent.
fn exchanged(element: vec4f) -> vec4f {
  return select(element, element.zwxy, backward);
}

fn multiplied(element: vec4f, at: u32) -> vec4f {
  let index = at >> pairBits;
  return exchanged(element) * tableReal(factors + select(index, index - n, index >= n));
}

fn fetch(index: u32) -> vec4f {
  if (SPILL) {
    let at = spill + 4u * index;
    return vec4f(grids[at], grids[at + 1u], grids[at + 2u], grids[at + 3u]);
  }
  return elements[index];
}

fn put(index: u32, element: vec4f) {
  if (SPILL) {
    let at = spill + 4u * index;
    grids[at] = element.x;
    grids[at + 1u] = element.y;
    grids[at + 2u] = element.z;
    grids[at + 3u] = element.w;
  } else {
    elements[index] = element;
  }
}

fn barrier() {
  if (SPILL) {
    storageBarrier();
  } else {
    workgroupBarrier();
  }
}

fn readReal(at: u32) -> f32 {
  if (FROM_INPUT) {
    return input[at];
  }
  return grids[at];
}

fn writeReal(at: u32, value: f32) {
  if (TO_OUTPUT) {
    output[at] = value;
  } else {
    grids[at] = value;
  }
}

struct Lines {
  starts: vec2u,
  imaginary: u32,
  step: u32,
  count: u32,
  first: u32,
}

fn linesAt(row: u32, i: vec2u, o: vec2u) -> Lines {
  let starts = word(row) + i * word(row + 3u) + o * word(row + 4u);
  return Lines(starts, word(row + 1u), word(row + 2u), word(row + 5u), word(row + 6u));
}

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let group = groupNumber(id, count);
  if (group >= dispatch.groups) {
    return;
  }
  let task = findTask(group);
  let row = task.row;
  n = word(row);
  let pairs = word(row + 1u);
  let inner = word(row + 2u);
  let lineCount = word(row + 3u);
  let forward = word(row + 4u) != 0u;
  backward = word(row + 5u) != 0u;
  factors = word(row + 6u);
  twiddles = word(row + 7u) >> 2u;
  let half = n * pairs;
  spill = word(row + 9u) + task.group * 8u * half;

  pairBits = firstTrailingBit(pairs);
  let pair = thread & (pairs - 1u);
  let slot = thread >> pairBits;
  let slots = THREADS >> pairBits;
  let wanted = 2u * (task.group * pairs + pair) + vec2u(0u, 1u);
  let line = min(wanted, vec2u(lineCount - 1u));
  let o = line / inner;
  let i = line - o * inner;

  let source = linesAt(row + 10u, i, o);
  for (var index = slot; index < n; index += slots) {
    var element = vec4f(0.0);
    for (var e = index + select(0u, n, index < source.first) - source.first; e < source.count; e += n) {
      let at = source.starts + e * source.step;
      let imaginary = at + source.imaginary;
      element += vec4f(readReal(at.x), readReal(at.y), readReal(imaginary.x), readReal(imaginary.y));
    }
    let at = index * pairs + pair;
    put(at, select(multiplied(element, at), element, forward));
  }
  barrier();

  var current = 0u;
  for (var direction = u32(!forward); direction <= word(row + 5u); direction++) {
    var done = 1u;
    for (var next = word(row + 8u); word(next) != 0u; next += 2u) {
      let radix = word(next);
      // Integer division is slow, and these quotients are small enough for f32.
      let butterflies = u32(f32(n) / f32(radix) + 0.5);
      let perDone = 1.0 / f32(done);
      let multiplies = direction == 0u && done == butterflies;
      let stage = Stage(radix, word(next + 1u) >> 2u, butterflies * pairs, done * pairs, multiplies);
      for (var b = slot; b < butterflies; b += slots) {
        let angle = u32((f32(b) + 0.5) * perDone) * done;
        butterfly(stage, current + b * pairs + pair, half - current + (b + (radix - 1u) * angle) * pairs + pair, angle);
      }
      barrier();
      current = half - current;
      done *= radix;
    }
  }

  let goal = linesAt(row + 17u, i, o);
  for (var index = slot; index < n; index += slots) {
    let element = exchanged(fetch(current + index * pairs + pair));
    for (var e = index + select(0u, n, index < goal.first) - goal.first; e < goal.count; e += n) {
      let at = goal.starts + e * goal.step;
      if (wanted.x < lineCount) {
        writeReal(at.x, element.x);
        writeReal(at.x + goal.imaginary, element.z);
      }
      if (wanted.y < lineCount) {
        writeReal(at.y, element.y);
        writeReal(at.y + goal.imaginary, element.w);
      }
    }
  }
}
