// One workgroup takes a few pairs of complex lines through a whole pass in workgroup memory: load, FFT, spectral
// multiply, inverse FFT, store. Each thread keeps to one pair. Element e of pair p is at e·pairs + p, in one of two
// halves of the memory.
//
// A row is: length; pairs per workgroup; inner; lines; forward; backward; factors; twiddles; radices, ended by 0;
// spill; and then `from` and `to`, each as: offset, imaginary, step, innerStride, outerStride, count, first.

override FROM_INPUT: bool;
override TO_OUTPUT: bool;
// Lines too long for workgroup memory work in a spill area of `grids`.
override SPILL: bool;

@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read_write> grids: array<f32>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;

const THREADS = 64u;

var<workgroup> elements: array<vec4f, 1024>;
var<private> spill: u32;

fn fetch(index: u32) -> vec4f {
  if (SPILL) {
    let at = spill + 4u * index;
    return vec4f(grids[at], grids[at + 1u], grids[at + 2u], grids[at + 3u]);
  }
  return elements[index];
}

fn put(index: u32, element: vec4f) {
  if (SPILL) {
    for (var i = 0u; i < 4u; i++) {
      grids[spill + 4u * index + i] = element[i];
    }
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
  let starts = tables[row] + i * tables[row + 3u] + o * tables[row + 4u];
  return Lines(starts, tables[row + 1u], tables[row + 2u], tables[row + 5u], tables[row + 6u]);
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
  let n = tables[row];
  let pairs = tables[row + 1u];
  let inner = tables[row + 2u];
  let lineCount = tables[row + 3u];
  let forward = tables[row + 4u] != 0u;
  let backward = tables[row + 5u] != 0u;
  let factors = tables[row + 6u];
  let twiddles = tables[row + 7u];
  let half = n * pairs;
  spill = tables[row + 9u] + task.group * 8u * half;

  // `pairs` is a power of two.
  let pair = thread & (pairs - 1u);
  let slot = thread >> firstTrailingBit(pairs);
  let slots = THREADS >> firstTrailingBit(pairs);
  let wanted = 2u * (task.group * pairs + pair) + vec2u(0u, 1u);
  let line = min(wanted, vec2u(lineCount - 1u));
  let o = line / inner;
  let i = line - o * inner;

  let source = linesAt(row + 10u, i, o);
  for (var index = slot; index < n; index += slots) {
    var element = vec4f(0.0);
    for (var e = index + select(0u, n, index < source.first) - source.first; e < source.count; e += n) {
      let at = source.starts + e * source.step;
      element += vec4f(readReal(at.x), readReal(at.y), readReal(at.x + source.imaginary), readReal(at.y + source.imaginary));
    }
    put(index * pairs + pair, element);
  }
  barrier();

  var current = 0u;
  for (var direction = 0u; direction < 2u; direction++) {
    if (direction == 1u) {
      // Exchanging real and imaginary parts before and after a DFT reverses the sign of its exponent.
      for (var index = slot; index < n; index += slots) {
        let at = current + index * pairs + pair;
        let element = fetch(at) * tableReal(factors + index);
        put(at, select(element, element.zwxy, backward));
      }
      barrier();
    }
    if (!select(forward, backward, direction == 1u)) {
      continue;
    }
    var done = 1u;
    for (var stage = tables[row + 8u]; tables[stage] != 0u; stage++) {
      let radix = tables[stage];
      // Integer division is slow, and these quotients are small enough for f32.
      let butterflies = u32(f32(n) / f32(radix) + 0.5);
      let perDone = 1.0 / f32(done);
      for (var b = slot; b < butterflies; b += slots) {
        let angle = u32((f32(b) + 0.5) * perDone) * done;
        let y = half - current + (b + (radix - 1u) * angle) * pairs + pair;
        butterfly(radix, current + b * pairs + pair, butterflies * pairs, y, done * pairs, twiddles, angle);
      }
      barrier();
      current = half - current;
      done *= radix;
    }
  }

  let goal = linesAt(row + 17u, i, o);
  for (var index = slot; index < n; index += slots) {
    var element = fetch(current + index * pairs + pair);
    element = select(element, element.zwxy, backward);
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
