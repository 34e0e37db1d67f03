// Where each line crosses a level, the volume that would result, and the move there. Four levels are tried at once, so
// that the host mostly finds the right one from a single round trip. wall.wgsl comes before this.

@group(0) @binding(13) var<storage, read_write> samples: array<f32>;
@group(0) @binding(14) var<storage, read_write> images: array<f32>;
@group(0) @binding(18) var<storage, read_write> offsets: array<vec4f>;

const MOST_ITERATIONS = 6u;
const CONVERGED = 1e-4;
const NO_ROOT = 2.0;

// Chebyshev coefficients, and then zeros.
var<private> series: mat4x4f;

// One term of Clenshaw's recurrence, for the value and for the slope.
fn recur(s: vec4f, c: f32, t: f32) -> vec4f {
  return vec4f(c - s.y + 2.0 * t * s.x, s.x, 2.0 * s.x - s.w + 2.0 * t * s.z, s.z);
}

fn recurFour(s: vec4f, c: vec4f, t: f32) -> vec4f {
  return recur(recur(recur(recur(s, c.w, t), c.z, t), c.y, t), c.x, t);
}

fn valueAndSlope(t: f32) -> vec2f {
  var s = vec4f();
  if (task.samples > 8u) {
    s = recurFour(recurFour(s, series[3], t), series[2], t);
  }
  s = recur(recur(recur(recurFour(s, series[1], t), series[0].w, t), series[0].z, t), series[0].y, t);
  return vec2f(series[0].x + t * s.x - s.y, s.x + t * s.z - s.w);
}

fn parameterOf(i: u32) -> f32 {
  return constants[stencilAt(i) + 4u].x;
}

// Newton's method, unless it leaves the interval or meets a rising field.
fn polished(level: f32, start: f32, low: f32, high: f32) -> f32 {
  var t = start;
  for (var i = 0u; i < MOST_ITERATIONS; i++) {
    let field = valueAndSlope(t);
    if (field.y >= 0.0) {
      break;
    }
    let change = (level - field.x) / field.y;
    t += change;
    if (t <= low || t >= high) {
      break;
    }
    if (abs(change) < CONVERGED) {
      return t;
    }
  }
  return NO_ROOT;
}

// On the way out from the node; or exactly ±1 where the line has none.
fn firstCrossing(level: f32) -> f32 {
  var near = valueAndSlope(0.0).x - level;
  let way = select(-1, 1, near > 0.0);
  for (var i = i32(task.samples >> 1u); i > 0 && i < i32(task.samples) - 1; i += way) {
    let start = parameterOf(u32(i));
    let end = parameterOf(u32(i + way));
    let far = valueAndSlope(end).x - level;
    if (f32(way) * far <= 0.0) {
      let chord = select(start + (end - start) * near / (near - far), start, near == far);
      let root = polished(level, chord, min(start, end), max(start, end));
      return select(root, chord, root == NO_ROOT);
    }
    near = far;
  }
  return f32(way);
}

// The two sides of a layer that vanishes go this part of the way to its middle.
const SQUEEZE = 0.8;
// A node whose root lies under the wall keeps this part of its height.
const GROUNDED = 1e-3;
// A layer that vanishes below this height leaves the wall dry.
override LOWEST_LAYER: f32;

// For a line without a root: its end, if it is too short, or else near the ridge of the field.
fn nearestApproach(way: i32) -> f32 {
  var near = valueAndSlope(0.0).y;
  if (near >= 0.0) {
    return 0.0;
  }
  for (var i = i32(task.samples >> 1u); i > 0 && i < i32(task.samples) - 1; i += way) {
    let end = parameterOf(u32(i + way));
    let far = valueAndSlope(end).y;
    if (far >= 0.0) {
      return SQUEEZE * mix(parameterOf(u32(i)), end, near / (near - far));
    }
    near = far;
  }
  return f32(way);
}

fn limitsOf(node: vec4i, height: f32, rise: f32) -> vec2f {
  if (node.w >= 0) {
    return given[task.rim + u32(node.w)].zw;
  }
  let room = (1.0 - GROUNDED) * height;
  if (task.rimCount == 0u || room >= abs(rise)) {
    return vec2f(-1.0, 1.0);
  }
  return select(vec2f(-1.0, -room / rise), vec2f(-room / rise, 1.0), rise > 0.0);
}

@compute @workgroup_size(THREADS)
fn findRoots(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount) {
    return;
  }
  let node = nodes[task.nodes + index];
  let line = lines[task.work + index];
  let place = placeOf(node);
  let span = task.reach * line.xyz;
  let walled = feelsWall(place.z, span);
  let wedge = wedgeOf(line.w);
  // The series is that of the field less the first level, which keeps its digits.
  let base = task.levels.x;
  for (var i = 0u; i < task.samples; i++) {
    let at = i * plan.stride + task.work + index;
    let point = place + parameterOf(i) * span;
    var value = samples[at] - base + (task.slope.x + dot(task.slope.yz, point.xz));
    if (walled) {
      value += wedge.beta * images[at] + wallTerm(wedge, point.z);
    }
    let fit = stencilAt(i);
    series += value * mat4x4f(constants[fit], constants[fit + 1u], constants[fit + 2u], constants[fit + 3u]);
  }

  let limits = limitsOf(node, place.z, span.z);
  let spacing = parameterOf((task.samples >> 1u) + 1u);
  // The step is to be taken, and not only tried.
  let taken = task.levels.x == task.levels.w;
  var roots = vec4f();
  var levels = task.levels - base;
  var missing = false;
  var vanishing = false;
  for (var k = 0u; k < select(4u, 1u, taken); k++) {
    var root = polished(levels.x, 0.0, -spacing, spacing);
    if (root == NO_ROOT) {
      root = firstCrossing(levels.x);
    }
    missing = abs(root) == 1.0;
    if (missing) {
      let way = i32(root);
      root = nearestApproach(way);
      vanishing = way < 0 && root != -1.0;
      missing = abs(root) < 1.0 || root == clamp(root, limits.x, limits.y);
    }
    roots = vec4f(roots.yzw, clamp(root, limits.x, limits.y));
    levels = levels.yzwx;
  }
  offsets[task.work + index] = select(roots, roots.wwww, taken);
  if (!taken) {
    return;
  }
  if (missing) {
    atomicAdd(&report[task.findings + MISSING], 1u);
  }
  if (vanishing) {
    reportBit(THREADS * plan.elementGroups + task.work + index);
  }
  if (task.rimCount > 0u && place.z + roots.w * span.z < select(2.0 * GROUNDED * place.z, LOWEST_LAYER, vanishing)) {
    reportMost(DRYING, 1u);
  }
}

// The x, y and z of a node at each of the levels, from another node.
fn movedFrom(first: vec4i, node: u32) -> mat3x4f {
  let place = between(first, nodes[task.nodes + node]);
  let span = task.reach * lines[task.work + node].xyz;
  let t = offsets[task.work + node];
  return mat3x4f(place.x + t * span.x, place.y + t * span.y, place.z + t * span.z);
}

fn volumesOf(element: Element) -> vec4f {
  let first = nodes[task.nodes + element.corners.x];
  let start = movedFrom(first, element.corners.x);
  let towardsU = movedFrom(first, element.middles.x) - start;
  let towardsV = movedFrom(first, element.middles.z) - start;
  let endU = movedFrom(first, element.corners.y) - start;
  let endV = movedFrom(first, element.corners.z) - start;
  let byU = 4.0 * towardsU - endU;
  let byV = 4.0 * towardsV - endV;
  let byUV = 4.0 * (movedFrom(first, element.middles.y) - start - towardsU - towardsV);
  let height = placeOf(first).z;
  var volumes = vec4f();
  for (var q = 0u; q < 6u; q++) {
    let at = constants[RULES + q];
    let bendU = (endU - byU) * at.x;
    let bendV = (endV - byV) * at.y;
    let alongU = byU + bendU + byUV * at.y;
    let alongV = byV + bendV;
    let u = alongU + bendU;
    let v = alongV + bendV + byUV * at.x;
    volumes += at.z * (u[0] * v[1] - u[1] * v[0]) * (height + (start[2] + alongU[2] * at.x + alongV[2] * at.y));
  }
  return volumes;
}

var<workgroup> shares: array<vec4f, THREADS>;

// A workgroup adds in a fixed order, and the host adds the workgroups in double precision.
@compute @workgroup_size(THREADS)
fn sumVolumes(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let group = id.y * count.x + id.x;
  let index = enterGroup(group, thread, ELEMENTS);
  var own = vec4f();
  if (index < task.elementCount) {
    own = volumesOf(elementAt(index));
  }
  shares[thread] = own;
  for (var width = THREADS / 4u; width > 0u; width /= 4u) {
    workgroupBarrier();
    if (thread < width) {
      own = (own + shares[thread + width]) + (shares[thread + 2u * width] + shares[thread + 3u * width]);
      shares[thread] = own;
    }
  }
  if (thread == 0u && group < plan.elementGroups) {
    for (var k = 0u; k < 4u; k++) {
      atomicStore(&report[plan.volumes + 4u * group + k], bitcast<u32>(own[k]));
    }
  }
}

// Nodes that move further than this are counted.
override RUNNING: f32;

// To the first of the levels.
@compute @workgroup_size(THREADS)
fn moveNodes(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount) {
    return;
  }
  let node = nodes[task.nodes + index];
  let offset = offsets[task.work + index].x;
  let shift = offset * task.reach * lines[task.work + index].xyz;
  nodes[task.moved + index] = vec4i(node.xyz + inSteps(shift), node.w);

  let normal = lines[plan.stride + task.work + index].xyz;
  reportMost(LARGEST_OFFSET, bitcast<u32>(abs(offset)));
  if (task.reach * abs(offset) > RUNNING) {
    atomicAdd(&report[task.findings + RUNNERS], 1u);
  }
  reportMost(NORMAL_MOVE, bitcast<u32>(select(abs(dot(shift, normal)), length(shift), node.w >= 0)));
}
