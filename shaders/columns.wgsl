// One invocation takes four adjacent columns of a grid. Each cell becomes the sum from it to the top, less its layer's
// share of the column's total.
//
// A row is: grid; vectors in a layer; layers; the table of shares.

@group(0) @binding(4) var<storage, read_write> grids: array<vec4f>;

const THREADS = 64u;

@compute @workgroup_size(THREADS)
fn main(invocation: Invocation) {
  let task = findTask(groupNumber(invocation.id, invocation.count));
  let layer = word(task.row + 1u);
  let column = task.group * THREADS + invocation.thread;
  if (column >= layer) {
    return;
  }
  let bottom = word(task.row) + column;
  let layers = word(task.row + 2u);
  let shares = word(task.row + 3u);

  var total = vec4f(0.0);
  for (var k = layers; k > 0u; k--) {
    let at = bottom + (k - 1u) * layer;
    total += grids[at];
    grids[at] = total;
  }
  // Only the layers about the floor have a share, so most of the grid is read once.
  for (var k = 0u; k < layers; k++) {
    let share = tableReal(shares + k);
    if (share != 0.0) {
      grids[bottom + k * layer] -= share * total;
    }
  }
}
