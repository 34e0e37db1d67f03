// Finds the runs of cells that a short filter must cover, so that it is right around some points.
// src/compute/cpu/shell.ts says why.

/** Points are gathered in cubes of 2³ cells a side, runs are whole blocks, and lines go in groups of a block. */
const CUBE_BITS = 3;
const BLOCK = 4;
/** The lines of a beam share their runs. It is a cache line wide, or half that across the rows, and two pairs deep. */
const BEAM_WIDTH = 16;
const BEAM_DEPTH = 4;
/** Bytes of a box of cells: three lower bounds, then three upper ones. */
const BOX: usize = 24;

/** `frame` holds f64: the origin, the shape, the scale and the window's width. */
@inline function cellsAlong(frame: usize, axis: i32): i32 { return <i32>load<f64>(frame + 8 * axis, 24); }
@inline function lowOf(box: usize, axis: i32): i32 { return load<i32>(box + 4 * axis); }
@inline function highOf(box: usize, axis: i32): i32 { return load<i32>(box + 4 * axis, 12); }
@inline function wordAt(words: usize, i: i32): i32 { return load<i32>(words + 4 * i); }

@inline
function cubesAlong(frame: usize, axis: i32): i32 {
  return (cellsAlong(frame, axis) >> CUBE_BITS) + 1;
}

export function cubeCount(frame: usize): i32 {
  return cubesAlong(frame, 0) * cubesAlong(frame, 1) * cubesAlong(frame, 2);
}

/** Writes the box that the points of each cube read, along lines if `spans` is not 0. Returns how many there are. */
export function findBoxes(frame: usize, points: usize, spans: usize, total: i32, slots: usize, boxes: usize): i32 {
  const scale = load<f64>(frame, 48), width = <i32>load<f64>(frame, 56);
  let count = 0;
  memory.fill(slots, 0, 4 * cubeCount(frame));
  for (let at: usize = 0; at < <usize>(24 * total); at += 24) {
    // The first free box takes the point's own bounds, and keeps them if its cube is new.
    const own = boxes + BOX * count;
    let cube = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const middle = (load<f64>(points + at + 8 * axis) - load<f64>(frame + 8 * axis)) * scale;
      const half = spans ? abs(load<f64>(spans + at + 8 * axis)) * scale : 0, last = cellsAlong(frame, axis) - width;
      const low = max(0, min(last, <i32>(middle - half)));
      store<i32>(own + 4 * axis, low);
      store<i32>(own + 4 * axis, max(0, min(last, <i32>(middle + half))) + width, 12);
      cube = cube * cubesAlong(frame, axis) + (low >> CUBE_BITS);
    }
    if (wordAt(slots, cube) == 0) store<i32>(slots + 4 * cube, ++count);
    const box = boxes + BOX * (wordAt(slots, cube) - 1);
    for (let axis = 0; axis < 3; axis++) {
      store<i32>(box + 4 * axis, min(lowOf(box, axis), lowOf(own, axis)));
      store<i32>(box + 4 * axis, max(highOf(box, axis), highOf(own, axis)), 12);
    }
  }
  return count;
}

/** Covers the marked blocks with runs of the given `counts` that do not overlap, as (first cell, index of its count). */
function coverMarks(marks: usize, blocks: i32, cells: i32, counts: usize, runs: usize): i32 {
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    if (!load<u8>(marks + block)) continue;
    let from = BLOCK * block;
    while (block < blocks && load<u8>(marks + block)) block++;
    const to = min(cells, BLOCK * block);
    for (let size = 0; ; found--) {
      while (wordAt(counts, size) < to - from) size++;
      const first = min(from, cells - wordAt(counts, size));
      if (found == 0 || wordAt(runs, 2 * found - 2) + wordAt(counts, wordAt(runs, 2 * found - 1)) <= first) {
        store<i32>(runs + 8 * found, first);
        store<i32>(runs + 8 * found++, size, 4);
        break;
      }
      from = wordAt(runs, 2 * found - 2);
    }
  }
  return found;
}

/**
 * Lengthens the boxes by the margin along an axis, and covers them with runs along it. For each of the `counts`, whose
 * last is the whole axis, it lists where groups of four pairs of lines start: from `lists`, `capacity` words apart,
 * each after its own length. `scratch` has a byte for each 16 cells of the grid, and 8 KiB more.
 */
export function findRuns(
  frame: usize, boxes: usize, boxCount: i32, axis: i32, margin: i32, counts: usize, lists: usize, capacity: i32,
  scratch: usize,
): void {
  const across = axis == 0 ? 1 : 0, deep = axis == 2 ? 1 : 2, width = axis == 0 ? BEAM_WIDTH / 2 : BEAM_WIDTH;
  const cells = cellsAlong(frame, axis), breadth = cellsAlong(frame, across), depth = cellsAlong(frame, deep);
  const wide = (breadth + width - 1) / width, tall = (depth + BEAM_DEPTH - 1) / BEAM_DEPTH;
  const blocks = (cells + BLOCK - 1) / BLOCK, runs = scratch, marks = runs + 8 * blocks;
  memory.fill(marks, 0, wide * tall * blocks);
  for (let box = boxes; box < boxes + BOX * boxCount; box += BOX) {
    store<i32>(box + 4 * axis, max(0, lowOf(box, axis) - margin));
    store<i32>(box + 4 * axis, min(cells, highOf(box, axis) + margin), 12);
    const from = lowOf(box, axis) / BLOCK, to = (highOf(box, axis) + BLOCK - 1) / BLOCK;
    for (let i = lowOf(box, across) / width; i * width < highOf(box, across); i++) {
      for (let j = lowOf(box, deep) / BEAM_DEPTH; j * BEAM_DEPTH < highOf(box, deep); j++) {
        for (let k = from, beam = marks + (i * tall + j) * blocks; k < to; k++) store<u8>(beam + k, 1);
      }
    }
  }
  const row = cellsAlong(frame, 0), layer = row * cellsAlong(frame, 1);
  const step = axis == 0 ? 1 : axis == 1 ? row : layer, sideways = axis == 0 ? row : 1, down = axis == 2 ? row : layer;
  // Narrow beams come last, so that they do not split the others over the FFT's bundles of lines.
  for (let beam = 0; beam < wide * tall; beam++) {
    const i = width * (beam / tall), j = BEAM_DEPTH * (beam % tall);
    for (let run = 0, found = coverMarks(marks + beam * blocks, blocks, cells, counts, runs); run < found; run++) {
      const list = lists + 4 * capacity * wordAt(runs, 2 * run + 1);
      let length = load<i32>(list);
      for (let b = j; b < min(j + BEAM_DEPTH, depth); b += 2) {
        for (let a = i; a < min(i + width, breadth); a += BLOCK) {
          store<i32>(list + 4 * ++length, wordAt(runs, 2 * run) * step + a * sideways + b * down);
        }
      }
      store<i32>(list, length);
    }
  }
}
