// Prepended to lines.wgsl: one butterfly of Stockham's FFT, for any radix up to 10. Large radices halve the trips
// through workgroup memory. An element is (re, re, im, im) of two lines.

struct Stage {
  radix: u32,
  // For j from 1 to radix/2, a texel of cos(2πjk/radix) and one of the sines, for k from 1 to 4.
  roots: u32,
  // Distance between a butterfly's inputs, and between its outputs.
  gap: u32,
  run: u32,
  // The forward transform's last stage, which needs no twiddles, and does the spectral multiply in their place.
  multiplies: bool,
}

fn timesMinusI(a: vec4f) -> vec4f {
  return vec4f(a.zw, -a.xy);
}

fn emit(stage: Stage, at: u32, element: vec4f, angle: u32) {
  var result: vec4f;
  if (stage.multiplies) {
    result = multiplied(element, at);
  } else {
    let two = bitcast<vec4f>(texel(twiddles + (angle >> 1u)));
    let twiddle = select(two.xy, two.zw, (angle & 1u) != 0u);
    result = element * twiddle.x - timesMinusI(element) * twiddle.y;
  }
  put(at, result);
}

// Reads from x and writes the DFT from y, with output k turned by twiddle k·angle. Inputs j and radix − j share their
// cosines and sines, and so do outputs k and radix − k.
fn butterfly(stage: Stage, x: u32, y: u32, angle: u32) {
  let radix = stage.radix;
  let first = fetch(x);
  var total = first;
  var alternating = first;
  var even = mat4x4f(first, first, first, first);
  var odd = mat4x4f();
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
    total += sum;
    alternating += select(sum, -sum, (j & 1u) != 0u);
    even += mat4x4f(sum * c.x, sum * c.y, sum * c.z, sum * c.w);
    odd += mat4x4f(difference * s.x, difference * s.y, difference * s.z, difference * s.w);
  }
  emit(stage, y, total, 0u);
  for (var k = 1u; 2u * k <= radix; k++) {
    emit(stage, y + k * stage.run, even[0] + odd[0], k * angle);
    if (2u * k < radix) {
      emit(stage, y + (radix - k) * stage.run, even[0] - odd[0], (radix - k) * angle);
    }
    // Shifting keeps them in registers. The fifth output of radix 10 is the alternating sum.
    even = mat4x4f(even[1], even[2], even[3], alternating);
    odd = mat4x4f(odd[1], odd[2], odd[3], vec4f(0.0));
  }
}
