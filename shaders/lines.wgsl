// One workgroup takes a few pairs of complex lines through a whole pass in workgroup memory: load, FFT, spectral
// multiply, inverse FFT, store. Entry e of pair p is at e·pairs + p, so neighbouring threads use neighbouring banks. In
// each stage a thread has one butterfly, which it holds in registers across a barrier, so the FFT works in place.
//
// A line that is too long for that is cut into `parts` lines of length n, each a line of its own here. line-tasks.ts
// says how the phases make up its pass.
//
// A row is: n; pairs per workgroup; inner; lines; forward; backward; factors; twiddles; stages, as pairs of radix and
// roots ended by 0; parts; the whole line's twiddles; and then `from` and `to`, each as: offset, imaginary, step,
// innerStride, outerStride, count, first.

override FROM_INPUT: bool;
override TO_OUTPUT: bool;
override SPLIT: bool;
// The phase of a split line's rows, in either direction or both. With neither it is that of its columns, which has no
// factors. They are constants, since a software adapter takes both ways of every branch.
override ROWS_FORWARD: bool;
override ROWS_BACKWARD: bool;
override THREADS: u32;
override ELEMENTS: u32;

@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read_write> grids: array<f32>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;

// Pairs side by side when a line's entries are adjacent in memory: 32 threads then move 8 entries of each.
const ABREAST = 4u;

var<workgroup> elements: array<vec4f, ELEMENTS>;
// The task, as the butterflies need it.
var<private> n: u32;
var<private> pairs: u32;
var<private> parts: u32;
// The pair that this thread has in hand, and which part of its whole line each of the two is.
var<private> pair: u32;
var<private> part: vec2u;
var<private> backward: bool;
var<private> factors: u32;
var<private> twiddles: u32;
var<private> wholeTwiddles: u32;

// Exchanging real and imaginary parts before and after a DFT reverses the sign of its exponent.
fn exchanged(element: vec4f) -> vec4f {
  return select(element, element.zwxy, backward);
}

fn multiplied(element: vec4f, entry: u32) -> vec4f {
  if (!SPLIT) {
    return exchanged(element) * tableReal(factors + entry);
  }
  if (!ROWS_FORWARD && !ROWS_BACKWARD) {
    return exchanged(element);
  }
  let at = factors + part + entry * parts;
  return exchanged(element) * vec2f(tableReal(at.x), tableReal(at.y)).xyxy;
}

// The turn that joins the transforms of two phases into that of the whole line.
fn joined(element: vec4f, entry: u32) -> vec4f {
  let one = root(wholeTwiddles, part.x * entry);
  let other = root(wholeTwiddles, part.y * entry);
  return element * vec2f(one.x, other.x).xyxy - timesMinusI(element) * vec2f(one.y, other.y).xyxy;
}

fn fetch(entry: u32) -> vec4f {
  return elements[entry * pairs + pair];
}

fn put(entry: u32, element: vec4f) {
  elements[entry * pairs + pair] = element;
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

// The two lines of the pair in hand. Of those that follow one another, i varies fastest, then the part, then o.
struct Pair {
  i: vec2u,
  o: vec2u,
  // The lines after the last one repeat it, and are not stored.
  real: vec2<bool>,
}

fn takePair(task: Task, which: u32) -> Pair {
  pair = which;
  let inner = word(task.row + 2u);
  let wanted = 2u * (task.group * pairs + pair) + vec2u(0u, 1u);
  let line = min(wanted, vec2u(word(task.row + 3u) - 1u));
  let rest = line / inner;
  var o = rest;
  if (SPLIT) {
    o = rest / parts;
    part = rest - o * parts;
  }
  return Pair(line - rest * inner, o, wanted == line);
}

// One thread's share of loading or storing: every so many entries of the two lines of a pair, from `entry` on.
struct Share {
  entry: u32,
  starts: vec2u,
  real: vec2<bool>,
  imaginary: u32,
  step: u32,
  count: u32,
  first: u32,
  // A part is a run of its whole line's entries. Otherwise those are dealt to the parts in turn.
  inRuns: bool,
}

// Takes a pair in hand, such that neighbouring threads touch neighbouring memory, along the lines or across them.
fn takeShare(thread: u32, task: Task, view: u32, inRuns: bool) -> Share {
  let along = word(task.row + 2u) == 1u && (!SPLIT || inRuns);
  let abreast = select(pairs, min(pairs, ABREAST), along);
  let slots = THREADS / pairs;
  let place = thread / abreast;
  let block = place / slots;
  let lines = takePair(task, thread - place * abreast + block * abreast);
  let starts = word(view) + lines.i * word(view + 3u) + lines.o * word(view + 4u);
  let entry = select(n, place - block * slots, pair < pairs);
  return Share(entry, starts, lines.real, word(view + 1u), word(view + 2u), word(view + 5u), word(view + 6u), inRuns);
}

// Of the view's entries that stand for this one, the first in each line. The others follow a whole line apart.
fn firstInView(share: Share, entry: u32) -> vec2u {
  var index = vec2u(entry);
  if (SPLIT) {
    index = select(part + entry * parts, part * n + entry, share.inRuns);
  }
  return index + select(vec2u(0u), vec2u(n * parts), index < vec2u(share.first)) - share.first;
}

// Whole lines end together, and the compiler should know it.
fn within(share: Share, e: vec2u) -> vec2<bool> {
  return select(e.xx, e, SPLIT) < vec2u(share.count);
}

fn load(share: Share, forward: bool) {
  for (var entry = share.entry; entry < n; entry += THREADS / pairs) {
    var element = vec4f(0.0);
    for (var e = firstInView(share, entry); any(within(share, e)); e += n * parts) {
      let wanted = within(share, e) | vec2(!SPLIT);
      let at = share.starts + select(vec2u(0u), e, wanted) * share.step;
      let imaginary = at + share.imaginary;
      let read = vec4f(readReal(at.x), readReal(at.y), readReal(imaginary.x), readReal(imaginary.y));
      element += select(vec4f(0.0), read, wanted.xyxy);
    }
    if (ROWS_FORWARD) {
      element = joined(element, entry);
    } else if (!forward) {
      element = multiplied(element, entry);
    }
    put(entry, element);
  }
}

fn store(share: Share) {
  for (var entry = share.entry; entry < n; entry += THREADS / pairs) {
    var element = fetch(entry);
    if (ROWS_BACKWARD) {
      element = joined(element, entry);
    } else if (ROWS_FORWARD) {
      element = multiplied(element, entry);
    }
    element = exchanged(element);
    for (var e = firstInView(share, entry); any(within(share, e)); e += n * parts) {
      let wanted = share.real & (within(share, e) | vec2(!SPLIT));
      let at = share.starts + e * share.step;
      if (wanted.x) {
        writeReal(at.x, element.x);
        writeReal(at.x + share.imaginary, element.z);
      }
      if (wanted.y) {
        writeReal(at.y, element.y);
        writeReal(at.y + share.imaginary, element.w);
      }
    }
  }
}

// `length` is n, as a value that the compiler knows all threads to share.
fn transform(thread: u32, task: Task, length: u32, stages: u32, multiplies: bool) {
  let b = thread / pairs;
  takePair(task, thread - b * pairs);
  var done = 1u;
  for (var next = stages; word(next) != 0u; next += 2u) {
    let radix = word(next);
    // Integer division is slow, and these quotients are small enough for f32.
    let butterflies = u32(f32(length) / f32(radix) + 0.5);
    let stage = Stage(radix, word(next + 1u) >> 2u, butterflies, done, multiplies && done == butterflies);
    var sums: Sums;
    if (b < butterflies) {
      sums = butterfly(stage, b);
    }
    workgroupBarrier();
    if (b < butterflies) {
      let angle = u32((f32(b) + 0.5) / f32(done)) * done;
      emitAll(stage, sums, b + (radix - 1u) * angle, angle);
    }
    workgroupBarrier();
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
  parts = select(1u, word(row + 9u), SPLIT);
  wholeTwiddles = word(row + 10u) >> 2u;

  load(takeShare(thread, task, row + 11u, ROWS_FORWARD), forward);
  workgroupBarrier();
  for (var direction = u32(!forward); direction <= word(row + 5u); direction++) {
    let multiplies = (!SPLIT || (ROWS_FORWARD && ROWS_BACKWARD)) && direction == 0u;
    transform(thread, task, word(row), word(row + 8u), multiplies);
  }
  store(takeShare(thread, task, row + 18u, ROWS_BACKWARD));
}
