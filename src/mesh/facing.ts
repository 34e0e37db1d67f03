// Places where a surface, or its contact line, faces itself across a gap.

import { nodeNormals } from './normals.js';
import { searches } from './searches.js';
import type { Surface } from './surface.js';

export interface Facing {
  reach: number;
  /** The most that the cosine between the two sides' directions may be. */
  cosine: number;
}

/** From a corner, along its normal, to a point of another sheet that lies near the corner `other`. */
export interface Chord {
  node: number;
  other: number;
  end: number[];
}

/** From each corner to the nearest sheet that faces it. */
export function facingSheets(surface: Surface, { reach, cosine }: Facing): Chord[] {
  const memory = searches();
  const { kernels } = memory;
  const { patches } = memory.prepare(surface);
  const start = kernels.mark();
  const out = kernels.reserve(8 * 5 * surface.mesh.nodeCount);
  const count = kernels.findFacingSheets(patches, memory.pushReals(nodeNormals(surface)), reach, cosine, out);
  const chords: Chord[] = [];
  for (let i = 0; i < 5 * count; i += 5) {
    const end = [memory.real(out, i + 2), memory.real(out, i + 3), memory.real(out, i + 4)];
    chords.push({ node: memory.real(out, i), other: memory.real(out, i + 1), end });
  }
  kernels.release(start);
  return chords;
}

/** A 3D contact line's nodes in order, loop by loop. A place is an index among them. */
export interface Line {
  nodes: Int32Array;
  /** The first place of each loop, and the number of places last. */
  starts: readonly number[];
  /** Arc length at each place, running on from loop to loop. */
  along: Float64Array;
  /** Unit tangents, by node. */
  tangents: Float64Array;
}

/** For each place, the nearest that faces it and is `detour` times as far along the line as across; or −1. */
export function facingPlaces(surface: Surface, line: Line, { reach, cosine }: Facing, detour: number): Int32Array {
  const memory = searches();
  const { kernels } = memory;
  const { points } = memory.prepare(surface);
  const start = kernels.mark();
  const out = kernels.reserve(4 * line.nodes.length);
  kernels.findFacingLines(
    points,
    memory.pushReals(line.tangents),
    memory.pushInts(line.nodes),
    memory.pushReals(line.along),
    memory.pushInts(line.starts),
    line.starts.length - 1,
    reach,
    cosine,
    detour,
    out,
  );
  kernels.release(start);
  return memory.readInts(out, line.nodes.length);
}
