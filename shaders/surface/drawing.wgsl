// The surface as vertices and triangles, four to a patch. For these kernels a task's `slope` is its origin in the picture,
// `reach` is σ there, `grid` is its first vertex and `bins` its first index.

@group(0) @binding(19) var<storage, read_write> vertices: array<vec2f>;
@group(0) @binding(20) var<storage, read_write> indices: array<u32>;

@compute @workgroup_size(THREADS)
fn writeVertices(call: Invocation) {
  let index = enter(call, NODES);
  if (index >= task.nodeCount) {
    return;
  }
  let place = task.slope + task.reach * placeOf(nodes[task.nodes + index]);
  let normal = normalAt(index);
  let at = 3u * (task.grid + index);
  vertices[at] = place.xy;
  vertices[at + 1u] = vec2f(place.z, normal.x);
  vertices[at + 2u] = normal.yz;
}

fn writeTriangle(at: u32, corners: vec3u) {
  for (var c = 0u; c < 3u; c++) {
    indices[at + c] = task.grid + corners[c];
  }
}

@compute @workgroup_size(THREADS)
fn writeTriangles(call: Invocation) {
  let index = enter(call, ELEMENTS);
  if (index >= task.elementCount) {
    return;
  }
  let element = elementAt(index);
  let c = element.corners;
  let m = element.middles;
  let at = task.bins + 12u * index;
  writeTriangle(at, vec3u(c.x, m.x, m.z));
  writeTriangle(at + 3u, vec3u(m.x, c.y, m.y));
  writeTriangle(at + 6u, vec3u(m.z, m.y, c.z));
  writeTriangle(at + 9u, m);
}
