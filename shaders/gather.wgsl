// Prepended to the kernels that read the grid: its value at one point, through the window, in aligned vectors of four
// cells.

// Divides by the sum of the weights.
override AVERAGES: bool;

@group(0) @binding(2) var gridCopy: texture_storage_2d<rgba32float, read>;

fn cells(index: u32) -> vec4f {
  return textureLoad(gridCopy, texelAt(index));
}

// The weighted sum of up to four rows.
fn sumRows(first: u32, stride: u32, weights: vec4f, count: u32) -> vec4f {
  var sum = cells(first) * weights.x;
  if (count > 1u) {
    sum += cells(first + stride) * weights.y;
  }
  if (count > 2u) {
    sum += cells(first + 2u * stride) * weights.z;
  }
  if (count > 3u) {
    sum += cells(first + 3u * stride) * weights.w;
  }
  return sum;
}

// `u` is x within the vector `corner`, in which the window starts, and y and z within their cells.
fn interpolate(u: vec3f, corner: u32, rowStride: u32, layerStride: u32) -> f32 {
  let nearY = window(LANES - u.y);
  let farY = window(LANES + (4.0 - u.y));
  let nearZ = select(vec4f(1.0), window(LANES - u.z), DEPTH > 1u);
  let farZ = window(LANES + (4.0 - u.z));
  var value = 0.0;
  var sumX = vec4f(0.0);
  var i = 0u;
  loop {
    var column = vec4f(0.0);
    var near = nearZ;
    var far = farZ;
    var k = 0u;
    loop {
      let first = corner + k * layerStride + i;
      var layer = sumRows(first, rowStride, nearY, WIDTH);
      if (WIDTH > 4u) {
        layer += sumRows(first + 4u * rowStride, rowStride, farY, max(WIDTH, 4u) - 4u);
      }
      column += layer * near.x;
      // Shifting the weights keeps them in registers, where indexing them would not.
      near = vec4f(near.yzw, far.x);
      far = far.yzww;
      k++;
      continuing {
        break if k == DEPTH;
      }
    }
    let wx = window(LANES + (f32(4u * i) - u.x));
    value += dot(column, wx);
    sumX += wx;
    i++;
    continuing {
      break if 4u * i >= u32(u.x) + WIDTH;
    }
  }
  let ones = vec4f(1.0);
  let total = dot(sumX, ones) * dot(nearY + farY, ones) * select(1.0, dot(nearZ + farZ, ones), DEPTH > 1u);
  return select(value, value / total, AVERAGES);
}
