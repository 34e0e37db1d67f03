// One invocation reads the grid at one point.
//
// A record is: x within its vector; y and z within their cells; the vector in which the window starts, or OUTSIDE.
// A row is: points; vectors in a row and in a layer; records; window; first value, their stride; grid.

@group(0) @binding(5) var<storage, read_write> output: array<f32>;

const THREADS = 64u;
const OUTSIDE = 0xffffffffu;

@compute @workgroup_size(THREADS)
fn main(invocation: Invocation) {
  let task = findTask(groupNumber(invocation.id, invocation.count));
  let row = task.row;
  let index = task.group * THREADS + invocation.thread;
  if (index >= word(row)) {
    return;
  }
  let point = texel(word(row + 3u) + index);
  var value = 0.0;
  if (point.w != OUTSIDE) {
    loadWindow(word(row + 4u));
    value = interpolate(bitcast<vec3f>(point.xyz), word(row + 7u) + point.w, word(row + 1u), word(row + 2u));
  }
  output[word(row + 5u) + index * word(row + 6u)] = value;
}
