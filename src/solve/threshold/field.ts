// The thresholded field along target lines: the heat field, plus gravity's term and the solid's.

import { enclosing } from '../../mesh/extent.js';
import { withMesh, withSurface } from '../../mesh/scope.js';
import type { Diffusion } from '../../nufft/diffuser.js';
import type { Drop, Footing, Images, Layer } from './footing.js';
import type { TargetLines } from './lines.js';
import { diffusionOf } from './sources.js';
import { pressureScale, type Surroundings } from './surroundings.js';

export class LineField {
  readonly layers: Layer[] = [];
  /** Each node's Chebyshev coefficients in turn. Set by `receive`. */
  series: Float64Array = new Float64Array(0);

  private readonly drops: (Drop & { images: Images[] })[];

  constructor(
    readonly lines: TargetLines,
    readonly footing: Footing,
    private readonly around: Surroundings,
    /** Whether hysteresis holds the contact line at any angle. */
    private readonly frozen: boolean,
  ) {
    this.drops = footing.drops().map((drop) => {
      const layers = footing.layersOf(lines, drop.nodes);
      this.layers.push(...layers);
      return { ...drop, images: layers.flatMap(({ images }) => images ?? []) };
    });
  }

  /** One for each drop, which is diffused alone: drops do not feel each other before they touch. Then the solid's. */
  diffusions(): Diffusion[] {
    const { sigma, stencil, arena } = this.lines;
    const ofDrops = this.drops.map(({ surface, nodes, images }) => {
      const count = images.reduce((sum, layer) => sum + layer.mirrorCount, nodes.length);
      const [middles, spans] = [arena.take(3 * count), arena.take(3 * count)];
      middles.set(surface.points);
      if (this.drops.length === 1) spans.set(this.lines.spans);
      else for (let c = 0; c < 3 * nodes.length; c++) spans[c] = this.lines.spans[3 * nodes[(c / 3) | 0] + (c % 3)];
      let first = nodes.length;
      for (const layer of images) {
        layer.mirror(middles, spans, first);
        first += layer.mirrorCount;
      }
      const field = arena.take(count * stencil.count);
      const job = diffusionOf(surface, sigma, middles, this.around.solid, arena);
      const extents = new Map([
        [job.sources, enclosing(job.sources)],
        [middles, enclosing(middles, spans)],
      ]);
      return { ...job, lines: { spans, stencil }, field, extents };
    });
    return [...ofDrops, ...this.layers.flatMap((layer) => layer.solidField?.diffusion() ?? [])];
  }

  /** Takes the results of `diffusions`, and adds gravity's term. */
  receive(results: readonly Float64Array[]): void {
    const { count } = this.lines.stencil;
    const whole = count * this.lines.surface.mesh.nodeCount;
    const several = this.drops.length > 1;
    this.series = several ? this.lines.arena.take(whole) : results[0].subarray(0, whole);
    for (const [d, { nodes, images }] of this.drops.entries()) {
      for (let i = 0; several && i < nodes.length; i++) {
        for (let k = 0; k < count; k++) this.series[nodes[i] * count + k] = results[d][i * count + k];
      }
      let first = nodes.length;
      for (const layer of images) {
        layer.mirrored = results[d].subarray(first * count, (first + layer.mirrorCount) * count);
        first += layer.mirrorCount;
      }
    }
    let next = this.drops.length;
    for (const layer of this.layers) layer.solidField?.receive(results[next++]);
    this.addGravity();
  }

  /** Completes the field near the solid, for a level near `level`. Comes before any search for roots. */
  addSolid(level: number): void {
    for (const layer of this.layers) layer.addTo(this.series, level, this.frozen);
  }

  get followsLevel(): boolean {
    return this.layers.some((layer) => layer.followsLevel);
  }

  /** The mean of the field at the nodes: a first guess of the level that keeps the volume. */
  meanAtNodes(): number {
    return withMesh(this.lines.surface.mesh, (memory) => {
      return memory.kernels.meanAtNodes(memory.addressOf(this.series), this.lines.stencil.count);
    });
  }

  private addGravity(): void {
    const { alongX, alongZ, originX } = this.around.potential;
    if (alongX === 0 && alongZ === 0) return;
    const { surface, spans, sigma, stencil } = this.lines;
    withSurface(surface, (memory) => {
      const [series, scale] = [memory.addressOf(this.series), -pressureScale(sigma)];
      memory.kernels.addSlope(series, stencil.count, memory.addressOf(spans), scale * alongX, scale * alongZ, originX);
      memory.copyReals(series, this.series);
    });
  }
}
