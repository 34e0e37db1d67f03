// Prepended to every kernel. One dispatch serves a whole batch: each job brings tasks, which are rows of words in
// `tables`, and each task owns a run of workgroups. A row opens with the number of its first workgroup.

struct Dispatch {
  rows: u32,
  rowLength: u32,
  tasks: u32,
  groups: u32,
}

@group(0) @binding(0) var<uniform> dispatch: Dispatch;
@group(0) @binding(1) var tables: texture_storage_2d<rgba32uint, read>;

// What is only read, and at scattered places, is kept in textures: plain arrays, cut into rows of 4,096 texels.
fn texelAt(index: u32) -> vec2u {
  return vec2u(index & 4095u, index >> 12u);
}

fn texel(index: u32) -> vec4u {
  return textureLoad(tables, texelAt(index));
}

fn wordOf(four: vec4u, at: u32) -> u32 {
  let two = select(four.xy, four.zw, (at & 2u) != 0u);
  return select(two.x, two.y, (at & 1u) != 0u);
}

fn word(at: u32) -> u32 {
  return wordOf(texel(at >> 2u), at);
}

// Not for a kernel with barriers: WGSL takes a whole struct as differing between threads if one member does.
struct Invocation {
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) thread: u32,
}

struct Task {
  // The row's second word.
  row: u32,
  // Counted from the task's first workgroup.
  group: u32,
}

// Workgroups are laid out in two dimensions, because one may hold only 65,535.
fn groupNumber(id: vec3u, count: vec3u) -> u32 {
  return id.y * count.x + id.x;
}

fn findTask(group: u32) -> Task {
  var low = 0u;
  var high = dispatch.tasks;
  while (high - low > 1u) {
    let middle = (low + high) >> 1u;
    if (word(dispatch.rows + middle * dispatch.rowLength) <= group) {
      low = middle;
    } else {
      high = middle;
    }
  }
  let row = dispatch.rows + low * dispatch.rowLength;
  return Task(row + 1u, group - word(row));
}

fn tableReal(at: u32) -> f32 {
  return bitcast<f32>(word(at));
}
