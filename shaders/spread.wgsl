// Spreading as a gather, which needs no atomics and always adds in the same order. One invocation sums a block of
// 4 × 4 × 1 cells in registers, over the points whose windows reach it.
//
// Points are sorted by the block in which their window starts, z fastest, and a table gives each block's first point.
// A record is: x and y within the block; z in fixed point, modulo 256 cells; the point's index.
// A row is: blocks along x, y, z; the table; records; window; first value, their stride; grid; first and last + 1 of
// the points to take from each run, for a crowded grid is filled in several rounds.

@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read_write> grids: array<vec4f>;

const THREADS = 64u;
const STACK = 8u;
const FIXED_POINT = 16777216.0;

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let task = findTask(groupNumber(id, count));
  let row = task.row;
  let blocks = vec3u(word(row), word(row + 1u), word(row + 2u));
  // Neighbouring threads take blocks stacked one on another. They see nearly the same points, and so finish together.
  let stack = select(1u, STACK, DEPTH > 1u);
  let index = task.group * THREADS + thread;
  let tier = index / stack / (blocks.x * blocks.y);
  let column = index / stack - tier * blocks.x * blocks.y;
  let z = tier * stack + index % stack;
  if (z >= blocks.z) {
    return;
  }
  let y = column / blocks.x;
  let x = column - y * blocks.x;
  let starts = word(row + 3u);
  let records = word(row + 4u);
  loadWindow(word(row + 5u));
  let values = word(row + 6u);
  let stride = word(row + 7u);
  let skip = word(row + 9u);
  let stop = word(row + 10u);

  // How many blocks back a window may start and still reach this one.
  let back = (WIDTH + 2u) / 4u;
  let below = min(DEPTH - 1u, z);
  var sum = mat4x4f();
  for (var dy = 0u; dy <= min(back, y); dy++) {
    for (var dx = 0u; dx <= min(back, x); dx++) {
      let bin = starts + (column - dy * blocks.x - dx) * blocks.z + z;
      let first = word(bin - below);
      let end = min(word(bin + 1u), first + stop);
      for (var j = first + skip; j < end; j++) {
        let point = texel(records + j);
        let wx = window(LANES + (f32(4u * dx) - bitcast<f32>(point.x)));
        var wy = window(LANES + (f32(4u * dy) - bitcast<f32>(point.y))) * input[values + point.w * stride];
        if (DEPTH > 1u) {
          wy *= window(vec4f(f32(bitcast<i32>((z << 24u) - point.z)) / FIXED_POINT)).x;
        }
        sum += mat4x4f(wx * wy.x, wx * wy.y, wx * wy.z, wx * wy.w);
      }
    }
  }

  let corner = word(row + 8u) + 4u * (z * blocks.y + y) * blocks.x + x;
  for (var i = 0u; i < 4u; i++) {
    let at = corner + i * blocks.x;
    if (skip > 0u) {
      sum[i] += grids[at];
    }
    grids[at] = sum[i];
  }
}
