// What would call the surface back to the host after a step: a fold, an element out of size or shape, or two sheets that
// may face each other. The host then looks for itself, so these may raise false alarms.
//
// The scratch of `sums` holds, for each corner, one over the size that its edges allow. `bins` is a coarse grid,
// whose cells bound the normals in them. A task's `grid` is where it counts the corners that those bounds leave in doubt, and
// up to `columns` of them are listed after that.

// The bounds of assembly/geometry/editor/sizes.ts.
override TOO_LONG: f32;
override TOO_SHORT: f32;
override OFF_CENTRE: f32;
override THIN: f32;
override NEARLY_FOLDED: f32;
// As in assembly/geometry/normals.ts.
const WINDING = -0.7;
// Sheets face each other where their normals have less than this cosine.
override OPPOSED: f32;
// Lattice steps along a coarse cell.
override COARSE: i32;

fn isOnRim(node: u32) -> bool {
  return nodes[task.nodes + node].w >= 0;
}

fn dips(node: u32) -> bool {
  let own = nodes[task.nodes + node];
  return task.rimCount > 0u && own.w < 0 && own.z <= 0;
}

// The same element, from its next corner.
fn turned(element: Element) -> Element {
  return Element(element.corners.yzx, element.middles.yzx);
}

fn turnedRows(rows: mat3x3f) -> mat3x3f {
  return mat3x3f(rows[1], rows[2], rows[0]);
}

@compute @workgroup_size(THREADS)
fn measureEdges(call: Invocation) {
  let index = enter(call, ELEMENTS);
  if (index >= task.elementCount) {
    return;
  }
  var element = elementAt(index);
  let shape = patchOf(element);
  var corners = shape.corners;
  var middles = shape.middles;
  for (var side = 0u; side < 3u; side++) {
    let ends = element.corners.xy;
    let middle = element.middles.x;
    let chord = corners[1] - corners[0];
    var turn = distance(normalAt(ends.x), normalAt(ends.y));
    var longest = task.sizing.x;
    if (isOnRim(middle)) {
      turn = max(turn, 8.0 * length(cross(middles[0] - corners[0], chord)) / dot(chord, chord));
      longest = task.sizing.y;
    }
    let allowed = clamp(task.sizing.w * length(chord) / max(turn, 1e-9), task.sizing.z, longest);
    atomicMax(&sums[sumAt(3u, ends.x)], bitcast<i32>(1.0 / allowed));
    atomicMax(&sums[sumAt(3u, ends.y)], bitcast<i32>(1.0 / allowed));
    element = turned(element);
    corners = turnedRows(corners);
    middles = turnedRows(middles);
  }
}

fn sizeAt(corner: u32) -> f32 {
  return 1.0 / bitcast<f32>(atomicLoad(&sums[sumAt(3u, corner)]));
}

fn squared(v: vec3f) -> f32 {
  return dot(v, v);
}

@compute @workgroup_size(THREADS)
fn judgeElements(call: Invocation) {
  let index = enter(call, ELEMENTS);
  if (index >= task.elementCount) {
    return;
  }
  var element = elementAt(index);
  let shape = patchOf(element);
  let plane = cross(shape.corners[1], shape.corners[2]);
  var corners = shape.corners;
  var middles = shape.middles;
  var places = mat3x2f(vec2f(0.0, 0.0), vec2f(1.0, 0.0), vec2f(0.0, 1.0));
  var jacobian = 1.0;
  var longest = 0.0;
  var agrees = true;
  var faulty = false;
  for (var side = 0u; side < 3u; side++) {
    let atCorner = frameAt(shape, places[0])[1];
    let atMiddle = frameAt(shape, 0.5 * (places[0] + places[1]))[1];
    jacobian = min(jacobian, min(dot(atCorner, plane), dot(atMiddle, plane)) / max(squared(plane), 1e-30));
    agrees &= dot(unit(atCorner), normalAt(element.corners.x)) > select(0.0, WINDING, isOnRim(element.corners.x));
    agrees &= !dips(element.corners.x) && !dips(element.middles.x);
    agrees &= dot(atMiddle, normalAt(element.middles.x)) > 0.0;

    let edge = squared(corners[1] - corners[0]);
    let size = 0.5 * (sizeAt(element.corners.x) + sizeAt(element.corners.y));
    let skew = abs(squared(middles[0] - corners[0]) - squared(middles[0] - corners[1]));
    faulty |= skew > 2.0 * OFF_CENTRE * edge || sqrt(edge) > TOO_LONG * size || sqrt(edge) < TOO_SHORT * size;
    longest = max(longest, edge);
    element = turned(element);
    corners = turnedRows(corners);
    middles = turnedRows(middles);
    places = mat3x2f(places[1], places[2], places[0]);
  }
  if (!(agrees && jacobian > 0.0)) {
    reportMost(UNSOUND, 1u);
    reportBit(THREADS * task.groups[ELEMENTS] + index);
  }
  if (faulty || jacobian < NEARLY_FOLDED || length(plane) < THIN * longest) {
    atomicAdd(&report[task.findings + FAULTS], 1u);
  }
}

fn coarseCellOf(node: vec4i) -> vec3i {
  return (node.xyz - task.corner) / COARSE;
}

// Of its six words: 2 plus the greatest x, y and z of its normals, and 2 less the least. An empty cell has zeros.
fn boundsAt(cell: vec3i) -> u32 {
  let at = min(vec3u(cell), task.limit - 1u);
  return task.bins + 6u * ((at.z * task.limit.y + at.y) * task.limit.x + at.x);
}

fn widen(at: u32, bound: f32) {
  if (bitcast<u32>(bound) > atomicLoad(&bins[at])) {
    atomicMax(&bins[at], bitcast<u32>(bound));
  }
}

fn isCorner(node: u32) -> bool {
  return atomicLoad(&sums[sumAt(3u, node)]) != 0;
}

@compute @workgroup_size(THREADS)
fn surveyNodes(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount) {
    return;
  }
  let node = nodes[task.nodes + index];
  let ordered = vec3u(node.xyz - task.origin) ^ vec3u(0x80000000u);
  for (var c = 0u; c < 3u; c++) {
    reportMost(LOW + c, ~ordered[c]);
    reportMost(HIGH + c, ordered[c]);
  }
  if (node.w >= 0) {
    reportOnRim(0u, node.w, u32(node.x));
    reportOnRim(1u, node.w, u32(node.y));
  }
  if (isCorner(index)) {
    let at = boundsAt(coarseCellOf(node));
    let normal = normalAt(index);
    for (var c = 0u; c < 3u; c++) {
      widen(at + c, 2.0 + normal[c]);
      widen(at + 3u + c, 2.0 - normal[c]);
    }
  }
}

fn threeBounds(at: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(atomicLoad(&bins[at]), atomicLoad(&bins[at + 1u]), atomicLoad(&bins[at + 2u]))) - 2.0;
}

@compute @workgroup_size(THREADS)
fn listFacing(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount || !isCorner(index)) {
    return;
  }
  let home = coarseCellOf(nodes[task.nodes + index]);
  let normal = normalAt(index);
  for (var i = 0; i < 27; i++) {
    let at = boundsAt(home + vec3i(i % 3, i / 3 % 3, i / 9) - 1);
    if (atomicLoad(&bins[at]) == 0u) {
      continue;
    }
    let least = min(normal * threeBounds(at), -normal * threeBounds(at + 3u));
    if (least.x + least.y + least.z < OPPOSED) {
      let place = atomicAdd(&bins[task.grid], 1u);
      if (place < task.columns) {
        atomicStore(&bins[task.grid + 1u + place], index);
      }
      return;
    }
  }
}

// Both sides of a gap are on the list. Its width is reported as a complement, so that the least is the greatest.
@compute @workgroup_size(THREADS)
fn measureGaps(call: Invocation) {
  let index = enter(call, NODES);
  let count = atomicLoad(&bins[task.grid]);
  if (index >= count) {
    return;
  }
  if (count > task.columns) {
    reportMost(GAP, ~0u);
    return;
  }
  let own = atomicLoad(&bins[task.grid + 1u + index]);
  let node = nodes[task.nodes + own];
  let normal = normalAt(own);
  for (var i = 1u; i <= count; i++) {
    let other = atomicLoad(&bins[task.grid + i]);
    let chord = between(node, nodes[task.nodes + other]);
    let width = abs(dot(chord, normal));
    if (length(chord) < f32(COARSE) * UNIT && width > -OPPOSED * length(chord) && dot(normal, normalAt(other)) < OPPOSED) {
      reportMost(GAP, ~bitcast<u32>(width));
    }
  }
}
