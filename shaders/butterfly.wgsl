// Prepended to lines.wgsl: one butterfly of Stockham's FFT, for any radix up to 10. Large radices halve the trips
// through workgroup memory. An element is (re, re, im, im) of two lines.

struct Stage {
  radix: u32,
  // For j from 1 to radix/2, a texel of cos(2πjk/radix) and one of the sines, for k from 1 to 4.
  roots: u32,
  // Entries between a butterfly's inputs, and between its outputs.
  gap: u32,
  run: u32,
  // The forward transform's last stage, which needs no twiddles, and does the spectral multiply in their place.
  multiplies: bool,
}

// A butterfly's outputs, in registers. Outputs k and radix − k are column k − 1 of even ± odd.
struct Sums {
  total: vec4f,
  alternating: vec4f,
  even: mat4x4f,
  odd: mat4x4f,
}

fn timesMinusI(a: vec4f) -> vec4f {
  return vec4f(a.zw, -a.xy);
}

// From a table of twiddles, which starts at this texel.
fn root(table: u32, angle: u32) -> vec2f {
  let two = bitcast<vec4f>(texel(table + (angle >> 1u)));
  return select(two.xy, two.zw, (angle & 1u) != 0u);
}

// The DFT of the entries from x on. Inputs j and radix − j share their cosines and sines.
fn butterfly(stage: Stage, x: u32) -> Sums {
  let radix = stage.radix;
  let first = fetch(x);
  var sums = Sums(first, first, mat4x4f(first, first, first, first), mat4x4f());
  for (var j = 1u; 2u * j <= radix; j++) {
    let near = fetch(x + j * stage.gap);
    var far = vec4f(0.0);
    if (2u * j < radix) {
      far = fetch(x + (radix - j) * stage.gap);
    }
    let c = bitcast<vec4f>(texel(stage.roots + 2u * j - 2u));
    let s = bitcast<vec4f>(texel(stage.roots + 2u * j - 1u));
    let sum = near + far;
    let difference = timesMinusI(near - far);
    sums.total += sum;
    sums.alternating += select(sum, -sum, (j & 1u) != 0u);
    sums.even += mat4x4f(sum * c.x, sum * c.y, sum * c.z, sum * c.w);
    sums.odd += mat4x4f(difference * s.x, difference * s.y, difference * s.z, difference * s.w);
  }
  return sums;
}

fn emit(stage: Stage, entry: u32, element: vec4f, angle: u32) {
  var result: vec4f;
  if (stage.multiplies) {
    result = multiplied(element, entry);
  } else {
    let twiddle = root(twiddles, angle);
    result = element * twiddle.x - timesMinusI(element) * twiddle.y;
  }
  put(entry, result);
}

// Writes the entries from y on, with output k turned by twiddle k·angle.
fn emitAll(stage: Stage, sums: Sums, y: u32, angle: u32) {
  let radix = stage.radix;
  var even = sums.even;
  var odd = sums.odd;
  emit(stage, y, sums.total, 0u);
  for (var k = 1u; 2u * k <= radix; k++) {
    emit(stage, y + k * stage.run, even[0] + odd[0], k * angle);
    if (2u * k < radix) {
      emit(stage, y + (radix - k) * stage.run, even[0] - odd[0], (radix - k) * angle);
    }
    // Shifting keeps them in registers. The fifth output of radix 10 is the alternating sum.
    even = mat4x4f(even[1], even[2], even[3], sums.alternating);
    odd = mat4x4f(odd[1], odd[2], odd[3], vec4f(0.0));
  }
}
