// Prepended to the gridding kernels: the window, a polynomial in s = max(0, 1 − (2d/WIDTH)²) with no constant term.
// It is zero beyond its width, so whole aligned vectors of cells can be weighted without masks.

override WIDTH: u32;
// WIDTH in 3D, and 1 in 2D.
override DEPTH: u32;
// At most 16.
override DEGREE: u32;

// Four to a column, lowest first, and zero past the degree.
var<private> coefficients: mat4x4f;

fn loadWindow(at: u32) {
  let first = at >> 2u;
  coefficients = mat4x4f(
    bitcast<vec4f>(texel(first)),
    bitcast<vec4f>(texel(first + 1u)),
    bitcast<vec4f>(texel(first + 2u)),
    bitcast<vec4f>(texel(first + 3u)),
  );
}

fn horner(value: vec4f, c: vec4f, s: vec4f) -> vec4f {
  return (((value * s + c.w) * s + c.z) * s + c.y) * s + c.x;
}

// Weights of four cells, from how far each lies past the point's position u. The window is centred at u + WIDTH/2 − 1.
fn window(past: vec4f) -> vec4f {
  let d = (past + 1.0) * (2.0 / f32(WIDTH)) - 1.0;
  let s = max(1.0 - d * d, vec4f(0.0));
  var value = vec4f(0.0);
  // Written out, because not every driver unrolls a loop.
  if (DEGREE > 12u) {
    value = horner(value, coefficients[3], s);
  }
  if (DEGREE > 8u) {
    value = horner(value, coefficients[2], s);
  }
  return horner(horner(value, coefficients[1], s), coefficients[0], s) * s;
}

const LANES = vec4f(0.0, 1.0, 2.0, 3.0);
