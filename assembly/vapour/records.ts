// What the host and the kernels share. Matrices are stored by columns, whose heights are whole vectors.

@unmanaged
export class Cluster {
  x: f64;
  y: f64;
  z: f64;
  radius: f64;
  /** Four corners for each panel, from the centre. A triangle repeats its third. */
  corners: u32;
  /** All x, all y and all z of the panels' targets, from the centre. */
  targets: u32;
  count: i32;
  height: i32;
  /** Whether the panels carry a double layer. */
  dipoles: i32;
  onGrid: i32;
  /** The proxies' charges from the panels' strengths, and the targets' potentials from the proxies'. */
  toProxies: u32;
  fromProxies: u32;
}

@unmanaged
export class Block {
  matrix: u32;
  input: u32;
  columns: i32;
  /** The cluster whose field it holds. Null where the block is filled otherwise. */
  source: Cluster | null;
}

/** The blocks whose products add up to one cluster's part of a vector. */
@unmanaged
export class Row {
  output: u32;
  height: i32;
  first: u32;
  end: u32;
}

@inline
export function clusterAt(clusters: usize, index: i32): Cluster {
  return changetype<Cluster>(clusters + index * offsetof<Cluster>());
}

@inline
export function rowAt(rows: usize, index: i32): Row {
  return changetype<Row>(rows + index * offsetof<Row>());
}
