// The host's share of a step on the device: the contact line, as a surface with no elements. So its headings, its law and
// its gaps come from the very code of a step on the host.

import type { GivenLine, SampledLine } from '../../../compute/webgpu/surface/trips.js';
import { rimNormals } from '../../../mesh/directions.js';
import type { Mesh, Surface } from '../../../mesh/mesh.js';
import type { Part } from '../../../mesh/parts.js';
import type { Coating } from '../../../solid/coating.js';
import { FRESH_ARRAYS } from '../arena.js';
import type { LineShape } from '../line-shape.js';
import { pressureScale, type Surroundings } from '../surroundings.js';
import { WallLayer } from '../wall-layer.js';
import { originOf, type Placement } from './lattice.js';

const known = new WeakMap<Mesh, Part>();

function rimOf(whole: Mesh): Part {
  const { element, loopStarts } = whole;
  const nodeCount = (2 * whole.rim.length) / 3;
  const rim = whole.rim.map((_, i) => i - Math.floor(i / 3));
  for (let loop = 1; loop < loopStarts.length; loop++) rim[3 * loopStarts[loop] - 1] = 2 * loopStarts[loop - 1];
  const onRim = new Uint8Array(nodeCount).fill(1);
  return {
    mesh: { element, elements: new Int32Array(0), elementCount: 0, nodeCount, onRim, rim, loopStarts },
    nodes: new Int32Array(nodeCount).map((_, i) => i),
  };
}

export function lineOf({ part, line }: Placement, unit: number): Surface {
  if (!known.has(part.mesh)) known.set(part.mesh, rimOf(part.mesh));
  return { mesh: (known.get(part.mesh) as Part).mesh, points: line.map((steps) => steps * unit) };
}

export class ContactLine {
  readonly headings: Float64Array;
  private readonly surface: Surface;
  /** As a `GivenLine` has them. */
  private readonly places: Float64Array;
  private series = new Float64Array(0);
  private layer: WallLayer | null = null;

  constructor(
    private readonly piece: Placement,
    unit: number,
    private readonly sigma: number,
  ) {
    const origin = originOf(piece);
    this.surface = lineOf(piece, unit);
    this.places = piece.line.map((steps, i) => (steps - origin[i % 3]) * (unit / sigma));
    this.headings = piece.line.length > 0 ? rimNormals(this.surface) : piece.line;
  }

  get followsLevel(): boolean {
    return this.layer?.followsLevel ?? false;
  }

  receive(sampled: SampledLine, { stencil, reach }: LineShape, around: Surroundings): void {
    const { surface, sigma } = this;
    const { nodeCount } = surface.mesh;
    if (nodeCount === 0) return;
    const spans = new Float64Array(3 * nodeCount);
    const mirrored = new Float64Array(stencil.count * nodeCount);
    const samples = new Float64Array(stencil.count);
    for (let node = 0; node < nodeCount; node++) {
      spans[3 * node] = sigma * sampled.spanAt(node, 0);
      spans[3 * node + 1] = sigma * sampled.spanAt(node, 1);
      for (let i = 0; i < samples.length; i++) samples[i] = sampled.sampleAt(node, i);
      stencil.add(samples, mirrored, node * stencil.count);
    }
    this.series = mirrored.slice();
    const { alongX, originX } = around.potential;
    const slope = -pressureScale(sigma) * alongX;
    for (let node = 0; slope !== 0 && node < nodeCount; node++) {
      this.series[node * stencil.count] += slope * (surface.points[3 * node] - originX);
      this.series[node * stencil.count + 1] += slope * spans[3 * node];
    }
    const lines = { surface, sigma, stencil, reach: reach * sigma, spans, arena: FRESH_ARRAYS };
    this.layer = new WallLayer(
      lines,
      around,
      around.solid?.flatWall as Coating,
      known.get(this.piece.part.mesh) as Part,
    );
    this.layer.mirrored = mirrored;
  }

  /** For a level near this one. */
  land(level: number, frozen: boolean): GivenLine {
    const { layer, places } = this;
    layer?.addTo(this.series, level, frozen);
    return { places, cosines: layer?.lineCosines ?? [], limits: layer?.limits ?? [] };
  }
}
