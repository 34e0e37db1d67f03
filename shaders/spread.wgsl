// Spreading as a gather, which needs no atomics and always adds in the same order. One invocation sums a block of
// 4 × 4 × 1 cells in registers, over the points whose windows reach it.
//
// Points are sorted by the block in which their window starts, x fastest, and a table gives each block's first point.
// A record is: x in fixed point, modulo 256 cells; y within the block; z within the layer; the point's index.
// A row is: blocks along x, y, z; the table; records; window; first value, their stride; grid; first and last + 1 of
// the points to take from each run, for a crowded grid is filled in several rounds.

@group(0) @binding(3) var<storage, read> input: array<f32>;
@group(0) @binding(4) var<storage, read_write> grids: array<vec4f>;

const THREADS = 64u;
const FIXED_POINT = 16777216.0;

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let task = findTask(groupNumber(id, count));
  let row = task.row;
  let blocks = vec3u(tables[row], tables[row + 1u], tables[row + 2u]);
  let block = task.group * THREADS + thread;
  if (block >= blocks.x * blocks.y * blocks.z) {
    return;
  }
  let strip = block / blocks.x;
  let x = block - strip * blocks.x;
  let z = strip / blocks.y;
  let y = strip - z * blocks.y;
  let starts = tables[row + 3u];
  let records = tables[row + 4u];
  loadWindow(tables[row + 5u]);
  let values = tables[row + 6u];
  let stride = tables[row + 7u];
  let skip = tables[row + 9u];
  let stop = tables[row + 10u];

  // How many blocks back a window may start and still reach this one.
  let back = (WIDTH + 2u) / 4u;
  var sum = mat4x4f();
  for (var dz = 0u; dz < min(DEPTH, z + 1u); dz++) {
    for (var dy = 0u; dy <= min(back, y); dy++) {
      let bin = starts + block - (dz * blocks.y + dy) * blocks.x;
      let first = tables[bin - min(back, x)];
      let end = min(tables[bin + 1u], first + stop);
      for (var j = first + skip; j < end; j++) {
        let point = points[records + j];
        let wx = window(LANES + f32(bitcast<i32>((x << 26u) - point.x)) / FIXED_POINT);
        var wy = window(LANES + (f32(4u * dy) - bitcast<f32>(point.y))) * input[values + point.w * stride];
        if (DEPTH > 1u) {
          wy *= window(vec4f(f32(dz) - bitcast<f32>(point.z))).x;
        }
        sum += mat4x4f(wx * wy.x, wx * wy.y, wx * wy.z, wx * wy.w);
      }
    }
  }

  let corner = tables[row + 8u] + 4u * strip * blocks.x + x;
  for (var i = 0u; i < 4u; i++) {
    let at = corner + i * blocks.x;
    if (skip > 0u) {
      sum[i] += grids[at];
    }
    grids[at] = sum[i];
  }
}
