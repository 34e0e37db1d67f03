// The heat field at the samples of each node's target line, and of its mirror image where it feels the wall.
// window.wgsl and gather.wgsl come before this.

@group(0) @binding(13) var<storage, read_write> samples: array<f32>;
@group(0) @binding(14) var<storage, read_write> images: array<f32>;
@group(0) @binding(15) var<storage, read> grids: array<vec4f>;
@group(0) @binding(16) var gridTarget: texture_storage_2d<rgba32float, write>;

fn texel(index: u32) -> vec4u {
  return bitcast<vec4u>(constants[index]);
}

// A software adapter would do a copy of the encoder's on the caller's own thread.
@compute @workgroup_size(THREADS)
fn copyGrids(call: Invocation) {
  let index = groupOf(call) * THREADS + call.thread;
  if (index < plan.cells) {
    textureStore(gridTarget, texelAt(index), grids[index]);
  }
}

fn fieldAt(position: vec3i) -> f32 {
  // A column's sum stands for the integral half a cell lower.
  let place = position - task.corner + vec3i(0, 0, 1 << (CELL_BITS - 1u));
  let cell = vec3u(place >> vec3u(CELL_BITS));
  if (any(cell >= task.limit)) {
    return 0.0;
  }
  let within = vec3f(place & ((vec3i(4, 1, 1) << vec3u(CELL_BITS)) - 1)) / f32(1u << CELL_BITS);
  let strides = task.blocks.x * vec2u(1u, 4u * task.blocks.y);
  return interpolate(within, task.grid + (cell.x >> 2u) + dot(cell.yz, strides), strides.x, strides.y);
}

@compute @workgroup_size(THREADS)
fn sampleLines(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount) {
    return;
  }
  let node = nodes[task.nodes + index];
  let across = node.xy - task.origin.xy;
  if (any(across < task.core.xy) || any(across >= task.core.zw)) {
    return;
  }
  loadWindow(0u);
  let span = task.reach * lines[task.work + index].xyz;
  // A line in the wall is its own image.
  let mirrored = node.w < 0 && feelsWall(placeOf(node).z, span);
  for (var k = 0u; k < task.samples << u32(mirrored); k++) {
    let isImage = k >= task.samples;
    let i = select(k, k - task.samples, isImage);
    let position = node.xyz + inSteps(constants[stencilAt(i) + 4u].x * span);
    let value = fieldAt(vec3i(position.xy, select(position.z, -position.z, isImage)));
    let at = i * plan.stride + task.work + index;
    if (!isImage) {
      samples[at] = value;
    }
    if (isImage || node.w >= 0) {
      images[at] = value;
    }
    if (node.w >= 0) {
      reportOnRim(2u + i, node.w, bitcast<u32>(value));
    }
  }
  if (node.w >= 0) {
    reportOnRim(0u, node.w, bitcast<u32>(span.x));
    reportOnRim(1u, node.w, bitcast<u32>(span.y));
  }
}
