// Prepended to the gridding kernels: the window, a polynomial in s = max(0, 1 − (2d/WIDTH)²) with no constant term.
// It is zero beyond its width, so whole aligned vectors of cells can be weighted without masks.

override WIDTH: u32;
// WIDTH in 3D, and 1 in 2D.
override DEPTH: u32;
override DEGREE: u32;

// The same buffer as `tables`. Each kernel says what a record holds.
@group(0) @binding(2) var<storage, read> points: array<vec4u>;

var<private> coefficients: array<f32, 20>;

fn loadWindow(at: u32) {
  for (var m = 0u; m < DEGREE; m++) {
    coefficients[m] = tableReal(at + m);
  }
}

// Weights of four cells, from how far each lies past the point's position u. The window is centred at u + WIDTH/2 − 1.
fn window(past: vec4f) -> vec4f {
  let d = (past + 1.0) * (2.0 / f32(WIDTH)) - 1.0;
  let s = max(1.0 - d * d, vec4f(0.0));
  var value = vec4f(0.0);
  for (var m = DEGREE; m > 0u; m--) {
    value = (value + coefficients[m - 1u]) * s;
  }
  return value;
}

const LANES = vec4f(0.0, 1.0, 2.0, 3.0);
