// Zeros for the start of any array. A software adapter would do a clearing of the encoder's on the caller's own thread.

@group(0) @binding(21) var<storage, read_write> cleared: array<vec4u>;

@compute @workgroup_size(THREADS)
fn clear(call: Invocation) {
  let index = groupOf(call) * THREADS + call.thread;
  if (index < arrayLength(&cleared)) {
    cleared[index] = vec4u();
  }
}
