// Prepended to the kernels of a surface that stays on the device. One dispatch serves a batch of tasks, each of which is a
// connected piece of surface and owns a run of workgroups. Lengths are in σ.
//
// A node's position is a whole number of lattice steps, modulo 2³². Only differences are ever turned into reals, so the
// precision is the same everywhere. Sums over a node's elements are of whole numbers too, and so have no order.

// σ in a step of the lattice, of which a cell of the heat step's grid has 2^CELL_BITS.
override UNIT: f32;
const CELL_BITS = 19u;
const THREADS = 64u;

struct Task {
  // Its first workgroup in a dispatch over NODES, ELEMENTS and COLUMNS.
  groups: vec3u,
  // Its first word of `report`.
  findings: u32,
  // On the wall, if it stands there.
  origin: vec3i,
  // Half the length of a target line.
  reach: f32,
  // Its first node in `nodes`, before and after the step, and in the arrays of this batch.
  nodes: u32,
  moved: u32,
  work: u32,
  nodeCount: u32,
  elements: u32,
  elementCount: u32,
  // Among the batch's nodes of the contact line.
  rim: u32,
  rimCount: u32,
  levels: vec4f,
  // Gravity's term at the origin, and its slopes along x and z.
  slope: vec3f,
  samples: u32,
  // The longest edge inland and on the line, the shortest, and the most that one may turn.
  sizing: vec4f,
  // The heights over which lines turn to the normal, and below which they are combed.
  blend: vec2f,
  // 1 where the whole contact line has one angle.
  even: u32,
  // In `given`.
  balls: u32,
  // A grid: that of a tile of the heat step, or the coarse one of the checks.
  corner: vec3i,
  grid: u32,
  limit: vec3u,
  bins: u32,
  blocks: vec3u,
  columns: u32,
  // The tile's own nodes lie in this range of x and y from the origin.
  core: vec4i,
}

struct Plan {
  count: u32,
  // The lengths of the batch's arrays over nodes, and over those of the line.
  stride: u32,
  rims: u32,
  // The most sources that there is room for.
  capacity: u32,
  // In `report`: four volumes for each workgroup of elements, and then arrays over the line. After a move, two of
  // those are followed by a bit for each element that has folded, and one for each node whose layer of liquid vanishes.
  volumes: u32,
  rimReport: u32,
  elementGroups: u32,
  // Texels of grids, or listed nodes.
  cells: u32,
  tasks: array<Task>,
}

const NODES = 0u;
const ELEMENTS = 1u;
const COLUMNS = 2u;

// A task's words of `report`. Reals are not negative, and so compare as their bits do.
const MISSING = 0u;
const LARGEST_OFFSET = 1u;
const NORMAL_MOVE = 2u;
const LOW = 3u;
const HIGH = 6u;
const UNSOUND = 9u;
const FAULTS = 10u;
const FILM = 11u;
const GAP = 12u;
const DRYING = 13u;
const RUNNERS = 14u;

// In `constants`: the window, the quadrature of a patch in one to three pieces, and the stencils of lines.
const RULES = 4u;
const STENCILS = 88u;

@group(0) @binding(0) var<storage, read> plan: Plan;
@group(0) @binding(1) var<uniform> constants: array<vec4f, 403>;
// The position, and the place along the contact line or −1.
@group(0) @binding(3) var<storage, read_write> nodes: array<vec4i>;
@group(0) @binding(4) var<storage, read> elements: array<vec2u>;
// Five arrays over nodes: the sum of their normals, and two of scratch.
@group(0) @binding(5) var<storage, read_write> sums: array<atomic<i32>>;
// Two arrays over nodes: the line's direction with the cosine that the node takes from the contact line, and the normal.
@group(0) @binding(6) var<storage, read_write> lines: array<vec4f>;
// From the host, over the contact line: (heading, least and most offset); then (x, y, cosine); then balls around runs of it.
@group(0) @binding(7) var<storage, read> given: array<vec4f>;
@group(0) @binding(8) var<storage, read_write> report: array<atomic<u32>>;
@group(0) @binding(9) var<storage, read_write> bins: array<atomic<u32>>;

var<private> task: Task;

struct Invocation {
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) thread: u32,
}

fn groupOf(call: Invocation) -> u32 {
  return call.id.y * call.count.x + call.id.x;
}

// Takes up the task of a workgroup, and returns the thread's index within that task.
fn enterGroup(group: u32, thread: u32, over: u32) -> u32 {
  var low = 0u;
  var high = plan.count;
  while (high - low > 1u) {
    let middle = (low + high) >> 1u;
    if (plan.tasks[middle].groups[over] <= group) {
      low = middle;
    } else {
      high = middle;
    }
  }
  task = plan.tasks[low];
  return (group - task.groups[over]) * THREADS + thread;
}

fn enter(call: Invocation, over: u32) -> u32 {
  return enterGroup(groupOf(call), call.thread, over);
}

fn between(start: vec4i, end: vec4i) -> vec3f {
  return vec3f(end.xyz - start.xyz) * UNIT;
}

fn placeOf(node: vec4i) -> vec3f {
  return vec3f(node.xyz - task.origin) * UNIT;
}

fn inSteps(offset: vec3f) -> vec3i {
  return vec3i(round(offset / UNIT));
}

fn unit(v: vec3f) -> vec3f {
  return v * inverseSqrt(max(dot(v, v), 1e-30));
}

fn texelAt(index: u32) -> vec2u {
  return vec2u(index & 4095u, index >> 12u);
}

// Most threads lose to what is there, and so need not queue for the word.
fn reportMost(finding: u32, bits: u32) {
  if (bits > atomicLoad(&report[task.findings + finding])) {
    atomicMax(&report[task.findings + finding], bits);
  }
}

fn reportOnRim(index: u32, place: i32, bits: u32) {
  atomicStore(&report[plan.rimReport + index * plan.rims + task.rim + u32(place)], bits);
}

// Of the batch's threads over elements, and then of those over nodes.
fn reportBit(bit: u32) {
  atomicOr(&report[plan.rimReport + 2u * plan.rims + (bit >> 5u)], 1u << (bit & 31u));
}

// Of sample i of a line: four vectors of its weights in the line's series, and then its parameter.
fn stencilAt(i: u32) -> u32 {
  let half = task.samples >> 1u;
  return STENCILS + 5u * (half * half - 1u + i);
}

const WALL_REACH = 4.8;

fn feelsWall(height: f32, span: vec3f) -> bool {
  return task.rimCount > 0u && height - abs(span.z) < WALL_REACH;
}

// An element's corners, and the middles of the edges that leave them.
struct Element {
  corners: vec3u,
  middles: vec3u,
}

fn elementAt(index: u32) -> Element {
  let at = 3u * (task.elements + index);
  let second = elements[at + 1u];
  return Element(vec3u(elements[at], second.x), vec3u(second.y, elements[at + 2u]));
}

// Places are from the first corner.
struct Patch {
  first: vec4i,
  corners: mat3x3f,
  middles: mat3x3f,
}

fn patchOf(element: Element) -> Patch {
  let c = task.nodes + element.corners;
  let m = task.nodes + element.middles;
  let first = nodes[c.x];
  return Patch(
    first,
    mat3x3f(vec3f(), between(first, nodes[c.y]), between(first, nodes[c.z])),
    mat3x3f(between(first, nodes[m.x]), between(first, nodes[m.y]), between(first, nodes[m.z])),
  );
}

// The place at (u, v), and the cross product of the tangents there.
fn frameAt(shape: Patch, at: vec2f) -> mat2x3f {
  let byU = 4.0 * shape.middles[0] - shape.corners[1];
  let byV = 4.0 * shape.middles[2] - shape.corners[2];
  let byUV = 4.0 * (shape.middles[1] - shape.middles[0] - shape.middles[2]);
  let bendU = (shape.corners[1] - byU) * at.x;
  let bendV = (shape.corners[2] - byV) * at.y;
  let alongU = byU + bendU + byUV * at.y;
  let alongV = byV + bendV;
  return mat2x3f(alongU * at.x + alongV * at.y, cross(alongU + bendU, alongV + bendV + byUV * at.x));
}

// Each of a node's elements adds a unit vector, so this leaves room for over a hundred.
const SUM_SCALE = 16777216.0;

fn sumAt(index: u32, node: u32) -> u32 {
  return index * plan.stride + task.work + node;
}

fn normalAt(node: u32) -> vec3f {
  let x = atomicLoad(&sums[sumAt(0u, node)]);
  let y = atomicLoad(&sums[sumAt(1u, node)]);
  return unit(vec3f(vec3i(x, y, atomicLoad(&sums[sumAt(2u, node)]))));
}
