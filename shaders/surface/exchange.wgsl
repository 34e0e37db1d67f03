// The positions of a few nodes, for the host to edit. Each entry is a position, and its node's place in `nodes`.

@group(0) @binding(22) var<storage, read_write> listed: array<vec4i>;

@compute @workgroup_size(THREADS)
fn readListed(call: Invocation) {
  let index = groupOf(call) * THREADS + call.thread;
  if (index < plan.cells) {
    listed[index] = vec4i(nodes[listed[index].w].xyz, listed[index].w);
  }
}

@compute @workgroup_size(THREADS)
fn writeListed(call: Invocation) {
  let index = groupOf(call) * THREADS + call.thread;
  if (index < plan.cells) {
    let entry = listed[index];
    nodes[entry.w] = vec4i(entry.xyz, nodes[entry.w].w);
  }
}
