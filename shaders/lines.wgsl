// One workgroup takes a few pairs of complex lines through a whole pass in workgroup memory: load, FFT, spectral
// multiply, inverse FFT, store. Entry e of pair p is at e·pairs + p, so neighbouring threads use neighbouring banks. In
// each stage a thread has one butterfly, which it holds in registers across a barrier, so the FFT works in place.
//
// A row is: length; pairs per workgroup; inner; lines; forward; backward; factors; twiddles; stages, as pairs of
// radix and roots ended by 0; spill; and then `from` and `to`, each as: offset, imaginary, step, innerStride,
// outerStride, count, first.

override FROM_INPUT: bool;
override TO_OUTPUT: bool;
// Lines too long for workgroup memory work in a spill area of `grids`, and alternate between its halves.
override SPILL: bool;
override THREADS: u32;
override ELEMENTS: u32;

@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read_write> grids: array<f32>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;

// Pairs side by side when a line's entries are adjacent in memory: 32 threads then move 8 entries of each.
const ABREAST = 4u;

var<workgroup> elements: array<vec4f, ELEMENTS>;
// The task, as the butterflies need it.
var<private> spill: u32;
var<private> n: u32;
var<private> pairs: u32;
// The pair that this thread has in hand, and the half of the spill area that holds its entries.
var<private> pair: u32;
var<private> half: u32;
var<private> backward: bool;
var<private> factors: u32;
var<private> twiddles: u32;

// Exchanging real and imaginary parts before and after a DFT reverses the sign of its exponent.
fn exchanged(element: vec4f) -> vec4f {
  return select(element, element.zwxy, backward);
}

fn multiplied(element: vec4f, entry: u32) -> vec4f {
  return exchanged(element) * tableReal(factors + entry);
}

fn fetch(entry: u32) -> vec4f {
  if (SPILL) {
    let at = spill + 4u * (half * n + entry);
    return vec4f(grids[at], grids[at + 1u], grids[at + 2u], grids[at + 3u]);
  }
  return elements[entry * pairs + pair];
}

// For after the next `publish`.
fn put(entry: u32, element: vec4f) {
  if (SPILL) {
    let at = spill + 4u * ((1u - half) * n + entry);
    grids[at] = element.x;
    grids[at + 1u] = element.y;
    grids[at + 2u] = element.z;
    grids[at + 3u] = element.w;
  } else {
    elements[entry * pairs + pair] = element;
  }
}

fn publish() {
  if (SPILL) {
    storageBarrier();
    half = 1u - half;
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

// One thread's share of loading or storing: every so many entries of the two lines of a pair, from `entry` on.
struct Share {
  entry: u32,
  starts: vec2u,
  // The lines after the last one repeat it, and are not stored.
  real: vec2<bool>,
  imaginary: u32,
  step: u32,
  count: u32,
  first: u32,
}

// Takes a pair in hand, such that neighbouring threads touch neighbouring memory, along the lines or across them.
fn takeShare(thread: u32, task: Task, view: u32) -> Share {
  let inner = word(task.row + 2u);
  let lineCount = word(task.row + 3u);
  let abreast = select(pairs, min(pairs, ABREAST), inner == 1u);
  let slots = THREADS / pairs;
  let place = thread / abreast;
  let block = place / slots;
  pair = thread - place * abreast + block * abreast;
  let wanted = 2u * (task.group * pairs + pair) + vec2u(0u, 1u);
  let line = min(wanted, vec2u(lineCount - 1u));
  let o = line / inner;
  let starts = word(view) + (line - o * inner) * word(view + 3u) + o * word(view + 4u);
  let entry = select(n, place - block * slots, pair < pairs);
  return Share(entry, starts, wanted == line, word(view + 1u), word(view + 2u), word(view + 5u), word(view + 6u));
}

fn load(share: Share, forward: bool) {
  for (var entry = share.entry; entry < n; entry += THREADS / pairs) {
    var element = vec4f(0.0);
    for (var e = entry + select(0u, n, entry < share.first) - share.first; e < share.count; e += n) {
      let at = share.starts + e * share.step;
      let imaginary = at + share.imaginary;
      element += vec4f(readReal(at.x), readReal(at.y), readReal(imaginary.x), readReal(imaginary.y));
    }
    put(entry, select(multiplied(element, entry), element, forward));
  }
}

fn store(share: Share) {
  for (var entry = share.entry; entry < n; entry += THREADS / pairs) {
    let element = exchanged(fetch(entry));
    for (var e = entry + select(0u, n, entry < share.first) - share.first; e < share.count; e += n) {
      let at = share.starts + e * share.step;
      if (share.real.x) {
        writeReal(at.x, element.x);
        writeReal(at.x + share.imaginary, element.z);
      }
      if (share.real.y) {
        writeReal(at.y, element.y);
        writeReal(at.y + share.imaginary, element.w);
      }
    }
  }
}

// `length` is n, as a value that the compiler knows all threads to share.
fn transform(thread: u32, length: u32, stages: u32, multiplies: bool) {
  let slot = thread / pairs;
  pair = thread - slot * pairs;
  var done = 1u;
  for (var next = stages; word(next) != 0u; next += 2u) {
    let radix = word(next);
    // Integer division is slow, and these quotients are small enough for f32.
    let butterflies = u32(f32(length) / f32(radix) + 0.5);
    let stage = Stage(radix, word(next + 1u) >> 2u, butterflies, done, multiplies && done == butterflies);
    // Only a line that spills needs more than one turn.
    for (var first = 0u; first < select(1u, butterflies, SPILL); first += THREADS) {
      let b = first + slot;
      var sums: Sums;
      if (b < butterflies) {
        sums = butterfly(stage, b);
      }
      if (!SPILL) {
        workgroupBarrier();
      }
      if (b < butterflies) {
        let angle = u32((f32(b) + 0.5) / f32(done)) * done;
        emitAll(stage, sums, b + (radix - 1u) * angle, angle);
      }
    }
    publish();
    done *= radix;
  }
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
  pairs = word(row + 1u);
  let forward = word(row + 4u) != 0u;
  backward = word(row + 5u) != 0u;
  factors = word(row + 6u);
  twiddles = word(row + 7u) >> 2u;
  spill = word(row + 9u) + task.group * 8u * n;

  load(takeShare(thread, task, row + 10u), forward);
  publish();
  for (var direction = u32(!forward); direction <= word(row + 5u); direction++) {
    transform(thread, word(row), word(row + 8u), direction == 0u);
  }
  store(takeShare(thread, task, row + 17u));
}
