// The normals at the nodes, and the directions of their target lines, as in assembly/geometry/spans.ts.

fn addNormal(node: u32, shape: Patch, at: vec2f) {
  let normal = vec3i(round(SUM_SCALE * unit(frameAt(shape, at)[1])));
  atomicAdd(&sums[sumAt(0u, node)], normal.x);
  atomicAdd(&sums[sumAt(1u, node)], normal.y);
  atomicAdd(&sums[sumAt(2u, node)], normal.z);
}

@compute @workgroup_size(THREADS)
fn orient(call: Invocation) {
  let index = enter(call, ELEMENTS);
  if (index >= task.elementCount) {
    return;
  }
  let element = elementAt(index);
  let shape = patchOf(element);
  addNormal(element.corners.x, shape, vec2f(0.0, 0.0));
  addNormal(element.corners.y, shape, vec2f(1.0, 0.0));
  addNormal(element.corners.z, shape, vec2f(0.0, 1.0));
  addNormal(element.middles.x, shape, vec2f(0.5, 0.0));
  addNormal(element.middles.y, shape, vec2f(0.5, 0.5));
  addNormal(element.middles.z, shape, vec2f(0.0, 0.5));
}

@compute @workgroup_size(THREADS)
fn aim(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount) {
    return;
  }
  let node = nodes[task.nodes + index];
  let normal = normalAt(index);
  var direction = normal;
  if (node.w >= 0) {
    direction = vec3f(given[task.rim + u32(node.w)].xy, 0.0);
  } else if (task.rimCount > 0u) {
    let rise = abs(placeOf(node).z / task.blend.x);
    direction = unit(vec3f(normal.xy, normal.z * rise * inverseSqrt(1.0 + rise * rise)));
  }
  lines[task.work + index] = vec4f(direction, 0.0);
  lines[plan.stride + task.work + index] = vec4f(normal, 0.0);
}

fn headingsOf(three: vec3u) -> vec2f {
  let at = task.work + three;
  return lines[at.x].xy + lines[at.y].xy + lines[at.z].xy;
}

fn addHeading(three: vec3u, heading: vec2i) {
  for (var i = 0u; i < 3u; i++) {
    atomicAdd(&sums[sumAt(3u, three[i])], heading.x);
    atomicAdd(&sums[sumAt(4u, three[i])], heading.y);
  }
}

@compute @workgroup_size(THREADS)
fn poolHeadings(call: Invocation) {
  let index = enter(call, ELEMENTS);
  if (index >= task.elementCount || task.rimCount == 0u) {
    return;
  }
  let element = elementAt(index);
  if (placeOf(nodes[task.nodes + element.corners.x]).z > 3.0 * task.blend.y) {
    return;
  }
  let heading = vec2i(round(SUM_SCALE / 6.0 * (headingsOf(element.corners) + headingsOf(element.middles))));
  addHeading(element.corners, heading);
  addHeading(element.middles, heading);
}

@compute @workgroup_size(THREADS)
fn comb(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount || placeOf(nodes[task.nodes + index]).z > task.blend.y) {
    return;
  }
  let x = atomicExchange(&sums[sumAt(3u, index)], 0);
  let heading = vec2f(vec2i(x, atomicExchange(&sums[sumAt(4u, index)], 0)));
  let line = lines[task.work + index];
  if (dot(heading, line.xy) > 0.0) {
    lines[task.work + index] = vec4f(length(line.xy) * normalize(heading), line.zw);
  }
}
