// Prepended to lines.wgsl: one stage of Stockham's FFT. An element is (re, re, im, im) of two lines.

const SIN_60 = 0.8660254037844386;
const COS_72 = 0.30901699437494745;
const SIN_72 = 0.9510565162951535;
const COS_144 = -0.8090169943749475;
const SIN_144 = 0.5877852522924731;

fn timesMinusI(a: vec4f) -> vec4f {
  return vec4f(a.zw, -a.xy);
}

fn turned(a: vec4f, twiddle: vec2f) -> vec4f {
  return a * twiddle.x - timesMinusI(a) * twiddle.y;
}

fn twiddle(table: u32, index: u32) -> vec2f {
  return vec2f(tableReal(table + 2u * index), tableReal(table + 2u * index + 1u));
}

// Reads `radix` elements `gap` apart, and writes their DFT `run` apart, the kth turned by twiddle k·angle.
fn butterfly(radix: u32, x: u32, gap: u32, y: u32, run: u32, twiddles: u32, angle: u32) {
  let a = fetch(x);
  let b = fetch(x + gap);
  var out = array(a + b, a - b, vec4f(), vec4f(), vec4f());
  if (radix > 2u) {
    let c = fetch(x + 2u * gap);
    if (radix == 3u) {
      let even = a - 0.5 * (b + c);
      let odd = SIN_60 * timesMinusI(b - c);
      out = array(a + b + c, even + odd, even - odd, vec4f(), vec4f());
    } else {
      let d = fetch(x + 3u * gap);
      if (radix == 4u) {
        let odd = timesMinusI(b - d);
        out = array((a + c) + (b + d), (a - c) + odd, (a + c) - (b + d), (a - c) - odd, vec4f());
      } else {
        let e = fetch(x + 4u * gap);
        let even1 = a + COS_72 * (b + e) + COS_144 * (c + d);
        let even2 = a + COS_144 * (b + e) + COS_72 * (c + d);
        let odd1 = timesMinusI(SIN_72 * (b - e) + SIN_144 * (c - d));
        let odd2 = timesMinusI(SIN_144 * (b - e) - SIN_72 * (c - d));
        out = array(a + (b + e) + (c + d), even1 + odd1, even2 + odd2, even2 - odd2, even1 - odd1);
      }
    }
  }
  put(y, out[0]);
  for (var k = 1u; k < radix; k++) {
    put(y + k * run, turned(out[k], twiddle(twiddles, k * angle)));
  }
}
