// Sorts a tile's sources into the bins that spread.wgsl describes. They are never stored unsorted: each of three passes
// finds them anew from their elements. Atomics give them room in any order, and the last pass ranks those of a bin by
// their number, so spreading always adds in the same order.
//
// `bins` opens with the room given out so far. A tile then has layers + 1 rows of a word for each column. Row z + 1
// first counts the sources of layer z, then says where the next one goes, and so ends as the start of layer z + 1.

override PASS: u32;
const COUNT = 0u;
const LIST = 1u;
const RANK = 2u;

// The longest piece of an element that one rule resolves.
override LONGEST_PIECE: f32;
const MOST_PIECES = 3.0;

@group(0) @binding(10) var<storage, read_write> numbers: array<u32>;
@group(0) @binding(11) var<storage, read_write> weights: array<f32>;
@group(0) @binding(12) var sorted: texture_storage_2d<rgba32uint, write>;

fn binAt(row: u32, column: u32) -> u32 {
  return task.bins + row * task.blocks.x * task.blocks.y + column;
}

fn sortSource(number: u32, place: vec3i, weight: f32) {
  // A negative cell wraps round, and so fails the same test.
  let cell = vec3u(place >> vec3u(CELL_BITS));
  if (any(cell >= task.limit)) {
    return;
  }
  let column = (cell.y >> 2u) * task.blocks.x + (cell.x >> 2u);
  if (PASS != RANK) {
    let at = atomicAdd(&bins[binAt(cell.z + 1u, column)], 1u);
    if (PASS == LIST && at < plan.capacity) {
      numbers[at] = number;
    }
    return;
  }
  let start = atomicLoad(&bins[binAt(cell.z, column)]);
  let end = atomicLoad(&bins[binAt(cell.z + 1u, column)]);
  if (end > plan.capacity) {
    return;
  }
  var at = start;
  for (var other = start; other < end; other++) {
    at += u32(numbers[other] < number);
  }
  let within = vec2f(place.xy & vec2i((4 << CELL_BITS) - 1)) / f32(1u << CELL_BITS);
  textureStore(sorted, texelAt(at), vec4u(bitcast<vec2u>(within), u32(place.z) << (24u - CELL_BITS), at));
  weights[at] = weight;
}

@compute @workgroup_size(THREADS)
fn sortSources(call: Invocation) {
  let index = enter(call, ELEMENTS);
  if (index >= task.elementCount) {
    return;
  }
  let shape = patchOf(elementAt(index));
  let c = shape.corners;
  let longest = max(max(length(c[1]), length(c[2])), distance(c[1], c[2]));
  let pieces = u32(clamp(ceil(longest / LONGEST_PIECE), 1.0, MOST_PIECES));
  let rule = RULES + (pieces - 1u) * pieces * (2u * pieces - 1u);
  for (var q = 0u; q < 6u * pieces * pieces; q++) {
    let point = constants[rule + q];
    let frame = frameAt(shape, point.xy);
    sortSource(64u * index + q, shape.first.xyz - task.corner + inSteps(frame[0]), point.z * frame[1].z);
  }
}

// Gives a column its room, and writes its texel and its table.
@compute @workgroup_size(THREADS)
fn layColumns(call: Invocation) {
  let column = enter(call, COLUMNS);
  let columns = task.blocks.x * task.blocks.y;
  if (column >= columns) {
    return;
  }
  var first = 0u;
  var end = 0u;
  var total = 0u;
  for (var z = 0u; z < task.limit.z; z++) {
    let count = atomicLoad(&bins[binAt(z + 1u, column)]);
    first = select(first, z, total == 0u);
    end = select(end, z + 1u, count > 0u);
    total += count;
  }
  if (total == 0u) {
    textureStore(sorted, texelAt(task.columns + column), vec4u());
    return;
  }
  var next = atomicAdd(&bins[0], total);
  // The host makes more room and starts again, if this is past the capacity.
  atomicMax(&report[0], next + total);
  let fits = next + total <= plan.capacity;
  let table = task.columns + columns + column * (task.limit.z / 4u + 1u);
  textureStore(sorted, texelAt(task.columns + column), select(vec4u(), vec4u(4u * table, first, end, 0u), fits));
  atomicStore(&bins[binAt(first, column)], next);
  for (var z = first; z <= end; z += 4u) {
    var starts = vec4u();
    for (var i = 0u; i < 4u; i++) {
      starts = vec4u(starts.yzw, next);
      if (z + i < end) {
        next += atomicExchange(&bins[binAt(z + i + 1u, column)], next);
      }
    }
    textureStore(sorted, texelAt(table + (z - first) / 4u), starts);
  }
}
