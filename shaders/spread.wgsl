// Spreading as a gather, which needs no atomics and always adds in the same order. One invocation sums a block of
// 4 × 4 × 1 cells in registers, over the points whose windows reach it.
//
// Points are sorted by the block in which their window starts, z fastest. Each column of blocks has a texel: the
// place of a table of its blocks' first points, the first layer in that table, and the last + 1.
// A record is: x and y within the block; z in fixed point, modulo 256 cells; the point's index.
// A row is: blocks along x, y, z; the columns; records; window; first value, their stride; grid; first and last + 1 of
// the points to take from each run, for a crowded grid is filled in several rounds.

@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read_write> grids: array<vec4f>;
// The columns, their tables and the records: in `tables` if the host sorted them, and apart if the device did.
@group(0) @binding(6) var sorted: texture_storage_2d<rgba32uint, read>;

fn sortedTexel(index: u32) -> vec4u {
  return textureLoad(sorted, texelAt(index));
}

const THREADS = 64u;
const STACK = 8u;
// Rounding grows with the length of a sum, so a crowded block is summed in two levels.
const SHORT_SUM = 128u;
const FIXED_POINT = 16777216.0;

@compute @workgroup_size(THREADS)
fn main(invocation: Invocation) {
  let task = findTask(groupNumber(invocation.id, invocation.count));
  let row = task.row;
  let blocks = vec3u(word(row), word(row + 1u), word(row + 2u));
  // Neighbouring threads take blocks stacked one on another. They see nearly the same points, and so finish together.
  let stack = select(1u, STACK, DEPTH > 1u);
  let index = task.group * THREADS + invocation.thread;
  let tier = index / stack / (blocks.x * blocks.y);
  let column = index / stack - tier * blocks.x * blocks.y;
  let z = tier * stack + index % stack;
  if (z >= blocks.z) {
    return;
  }
  let y = column / blocks.x;
  let x = column - y * blocks.x;
  let columns = word(row + 3u);
  let records = word(row + 4u);
  loadWindow(word(row + 5u));
  let values = word(row + 6u);
  let stride = word(row + 7u);
  let skip = word(row + 9u);
  let stop = word(row + 10u);

  // Windows that reach this block start at most two blocks back: in nine columns, and in a run of bins in each.
  let back = min(vec2u(x, y), vec2u((WIDTH + 2u) / 4u));
  let strides = vec2u(1u, blocks.x);
  let layers = vec2u(z - min(DEPTH - 1u, z), z + 1u);
  // Most blocks are far from a surface. They find no run, and are done.
  var runs = 0u;
  for (var i = 0u; i < 9u; i++) {
    let run = runIn(columns + column - dot(min(neighbour(i), back), strides), layers);
    runs |= u32(all(neighbour(i) <= back) & (run.y - run.x > skip)) << i;
  }

  // A later round is for a few crowded blocks.
  if (skip > 0u && runs == 0u) {
    return;
  }

  var total = mat4x4f();
  var sum = mat4x4f();
  var terms = 0u;
  var j = 0u;
  var end = 0u;
  var past = vec2f();
  // One loop for all the runs, so that a thread with a short run does not wait for one with a long run.
  while (j < end || runs != 0u) {
    if (j == end) {
      let offset = neighbour(firstTrailingBit(runs));
      let run = runIn(columns + column - dot(offset, strides), layers);
      j = run.x + skip;
      end = min(run.y, run.x + stop);
      past = vec2f(4u * offset);
      runs &= runs - 1u;
    }
    let point = sortedTexel(records + j);
    let wx = window(LANES + (past.x - bitcast<f32>(point.x)));
    var wy = window(LANES + (past.y - bitcast<f32>(point.y))) * input[values + point.w * stride];
    if (DEPTH > 1u) {
      wy *= window(vec4f(f32(bitcast<i32>((z << 24u) - point.z)) / FIXED_POINT)).x;
    }
    sum += mat4x4f(wx * wy.x, wx * wy.y, wx * wy.z, wx * wy.w);
    j++;
    terms++;
    if (terms % SHORT_SUM == 0u) {
      total += sum;
      sum = mat4x4f();
    }
  }

  let corner = word(row + 8u) + 4u * (z * blocks.y + y) * blocks.x + x;
  // Written out, since a matrix that is indexed in a loop may be moved from registers to memory.
  let at = corner + vec4u(0u, 1u, 2u, 3u) * blocks.x;
  total += sum;
  if (skip > 0u) {
    total += mat4x4f(grids[at.x], grids[at.y], grids[at.z], grids[at.w]);
  }
  grids[at.x] = total[0];
  grids[at.y] = total[1];
  grids[at.z] = total[2];
  grids[at.w] = total[3];
}

// The first and the last + 1 of a column's points in a range of layers.
fn runIn(column: u32, layers: vec2u) -> vec2u {
  let table = sortedTexel(column);
  let bins = clamp(layers, table.yy, table.zz) - table.y;
  if (bins.x == bins.y) {
    return vec2u();
  }
  let at = table.x + bins;
  return vec2u(wordOf(sortedTexel(at.x >> 2u), at.x), wordOf(sortedTexel(at.y >> 2u), at.y));
}

// (i mod 3, i / 3), for i below 9.
fn neighbour(i: u32) -> vec2u {
  let third = (i * 11u) >> 5u;
  return vec2u(i - 3u * third, third);
}
