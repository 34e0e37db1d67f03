// One invocation reads the grid at one point, through the window, in aligned vectors of four cells.
//
// A record is: x within its vector; y and z within their cells; the vector in which the window starts, or OUTSIDE.
// A row is: points; vectors in a row and in a layer; records; window; first value, their stride; grid.

@group(0) @binding(4) var<storage, read_write> grids: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;

const THREADS = 64u;
const OUTSIDE = 0xffffffffu;

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let task = findTask(groupNumber(id, count));
  let row = task.row;
  let index = task.group * THREADS + thread;
  if (index >= tables[row]) {
    return;
  }
  let point = points[tables[row + 3u] + index];
  var value = 0.0;
  if (point.w != OUTSIDE) {
    loadWindow(tables[row + 4u]);
    value = interpolate(bitcast<vec3f>(point.xyz), tables[row + 7u] + point.w, tables[row + 1u], tables[row + 2u]);
  }
  output[tables[row + 5u] + index * tables[row + 6u]] = value;
}

fn interpolate(u: vec3f, corner: u32, rowStride: u32, layerStride: u32) -> f32 {
  let wy = array(window(LANES - u.y), window(LANES + (4.0 - u.y)));
  let wz = array(window(LANES - u.z), window(LANES + (4.0 - u.z)));
  var value = 0.0;
  for (var i = 0u; 4u * i < u32(u.x) + WIDTH; i++) {
    var column = vec4f(0.0);
    for (var k = 0u; k < DEPTH; k++) {
      var layer = vec4f(0.0);
      for (var j = 0u; j < WIDTH; j++) {
        layer += grids[corner + k * layerStride + j * rowStride + i] * wy[j / 4u][j % 4u];
      }
      column += layer * select(1.0, wz[k / 4u][k % 4u], DEPTH > 1u);
    }
    value += dot(column, window(LANES + (f32(4u * i) - u.x)));
  }
  return value;
}
