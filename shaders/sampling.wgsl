// One invocation expands a target line into its samples, reads the grid at each, and reduces them to the line's
// coefficients.
//
// A record is two texels: the middle of the line within its cell, and that cell in three times ten bits from −BIAS, or
// OUTSIDE; then the span, in cells.
// A row is: lines; vectors in a row and in a layer; records; window; first value; grid; the samples' parameters; the
// matrix that reduces them; the cells along x, y and z in which a window may start.

override SAMPLES: u32;

@group(0) @binding(5) var<storage, read_write> output: array<f32>;

const THREADS = 64u;
const OUTSIDE = 0xffffffffu;
const BIAS = 256;
// The largest f32 below 4: an offset within a vector must not round up to the next one.
const VECTOR_END = 3.9999998;

@compute @workgroup_size(THREADS)
fn main(invocation: Invocation) {
  let task = findTask(groupNumber(invocation.id, invocation.count));
  let row = task.row;
  let index = task.group * THREADS + invocation.thread;
  if (index >= word(row)) {
    return;
  }
  let strides = vec2u(word(row + 1u), word(row + 2u));
  let middle = texel(word(row + 3u) + 2u * index);
  let span = bitcast<vec3f>(texel(word(row + 3u) + 2u * index + 1u).xyz);
  let home = vec3i((vec3u(middle.w) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) - BIAS;
  let grid = word(row + 6u);
  let parameters = word(row + 7u);
  let limit = vec3u(word(row + 9u), word(row + 10u), word(row + 11u));
  loadWindow(word(row + 4u));

  var samples: array<f32, 16>;
  for (var i = 0u; i < SAMPLES; i++) {
    let place = bitcast<vec3f>(middle.xyz) + tableReal(parameters + i) * span;
    let whole = floor(place);
    // A negative cell wraps round, and so fails the same test.
    let cell = vec3u(home + vec3i(whole));
    if (middle.w != OUTSIDE && all(cell < limit)) {
      let within = place - whole;
      let u = vec3f(min(within.x + f32(cell.x & 3u), VECTOR_END), within.yz);
      samples[i] = interpolate(u, grid + (cell.x >> 2u) + dot(cell.yz, strides), strides.x, strides.y);
    }
  }

  let fit = word(row + 8u);
  let first = word(row + 5u) + index * SAMPLES;
  for (var k = 0u; k < SAMPLES; k++) {
    var sum = 0.0;
    for (var i = 0u; i < SAMPLES; i++) {
      sum += tableReal(fit + k * SAMPLES + i) * samples[i];
    }
    output[first + k] = sum;
  }
}
