// A pattern made of regions painted in order over a background.

import { BoxTree } from './box-tree.js';
import { Lattice } from './lattice.js';
import { type Layer, overlayMean, type Stack, stackIn } from './overlay.js';
import { type Paint, UniformPaint } from './paint.js';
import type { CellGrid, Pattern } from './pattern.js';
import type { Box } from './region.js';

export class PaintedPattern implements Pattern {
  readonly variesUpToX: number;
  /** From the top down. */
  private readonly layers: readonly Layer[];
  private readonly tree: BoxTree;

  /** Later layers cover earlier ones. */
  constructor(
    readonly background: Paint,
    layers: readonly Layer[],
  ) {
    this.layers = layers.toReversed();
    this.tree = new BoxTree(this.layers.map(({ region }) => region.bounds));
    this.variesUpToX = layers.reduce((most, layer) => Math.max(most, variesUpToX(layer)), background.variesUpToX);
  }

  /** The bounds of the background, if it has any, and of each layer. */
  get features(): Box[] {
    const { bounds } = this.background;
    return [...(bounds ? [bounds] : []), ...this.layers.map(({ region }) => region.bounds)];
  }

  cosineAt(x: number, y: number): number {
    return this.paintAt(x, y).at(x, y);
  }

  /** Throws if a formula gives no valid angle at this point. */
  check(x: number, y: number): void {
    this.paintAt(x, y).check?.(x, y);
  }

  /** Those whose bounds meet a box, from the top down. */
  layersIn(box: Box): Layer[] {
    return this.tree.search(box).map((k) => this.layers[k]);
  }

  /** What shows within a box. */
  within(box: Box): Stack {
    return stackIn(box, { base: this.background, layers: this.layersIn(box) });
  }

  /** Halves the grid until a block has no edge in it, or is one cell. */
  average(grid: CellGrid): Float64Array {
    const { x, y, cell, nx, ny } = grid;
    const boxOf = (i0: number, j0: number, i1: number, j1: number): Box => [
      x + i0 * cell,
      y + j0 * cell,
      x + i1 * cell,
      y + j1 * cell,
    ];
    const layers = this.layersIn(boxOf(0, 0, nx, ny));
    const means = this.background.average(grid);
    if (layers.length === 0) return means;
    const fill = (i0: number, j0: number, i1: number, j1: number, outer: Omit<Stack, 'coverages'>): void => {
      const box = boxOf(i0, j0, i1, j1);
      const stack = stackIn(box, outer);
      const [width, height] = [i1 - i0, j1 - j0];
      if (stack.layers.length === 0) {
        const { base } = stack;
        if (base === this.background) return;
        const block = base.uniform ?? base.average({ x: box[0], y: box[1], cell, nx: width, ny: height });
        for (let j = 0; j < height; j++) {
          const start = (j0 + j) * nx + i0;
          if (typeof block === 'number') means.fill(block, start, start + width);
          else means.set(block.subarray(j * width, (j + 1) * width), start);
        }
      } else if (width > height) {
        fill(i0, j0, i0 + (width >> 1), j1, stack);
        fill(i0 + (width >> 1), j0, i1, j1, stack);
      } else if (height > 1) {
        fill(i0, j0, i1, j0 + (height >> 1), stack);
        fill(i0, j0 + (height >> 1), i1, j1, stack);
      } else means[j0 * nx + i0] = overlayMean(box, stack);
    };
    fill(0, 0, nx, ny, { base: this.background, layers });
    return means;
  }

  /** Lays the sketches of drawings one over another, with the exact means of all else between them. */
  sketch(grid: CellGrid): Float64Array {
    const { x, y, cell, nx, ny } = grid;
    const layers = this.layersIn([x, y, x + nx * cell, y + ny * cell]).reverse();
    const nextDrawing = (from: number): number => {
      let k = from;
      while (k < layers.length && !layers[k].region.sketch) k++;
      return k;
    };
    const means = new PaintedPattern(this.background, layers.slice(0, nextDrawing(0))).average(grid);
    for (let k = nextDrawing(0); k < layers.length; k = nextDrawing(k + 1)) {
      laySketch(layers[k], grid, means);
      const above = layers.slice(k + 1, nextDrawing(k + 1));
      if (above.length === 0) continue;
      // Over grounds of cos θ = 0 and 1, their means differ by the share that shows through.
      const [own, more] = [90, 0].map((angle) => new PaintedPattern(new UniformPaint(angle), above).average(grid));
      for (let at = 0; at < means.length; at++) means[at] = own[at] + (more[at] - own[at]) * means[at];
    }
    return means;
  }

  private paintAt(x: number, y: number): Paint {
    for (const k of this.tree.search([x, y, x, y])) {
      if (this.layers[k].region.contains(x, y)) return this.layers[k].paint;
    }
    return this.background;
  }
}

function laySketch({ region, paint }: Layer, grid: CellGrid, means: Float64Array): void {
  const { x, y, cell } = grid;
  const { bounds } = region;
  const [i0, j0] = [(bounds[0] - x) / cell, (bounds[1] - y) / cell].map((side) => Math.max(0, Math.floor(side) - 1));
  const nx = Math.min(grid.nx, Math.ceil((bounds[2] - x) / cell) + 1) - i0;
  const ny = Math.min(grid.ny, Math.ceil((bounds[3] - y) / cell) + 1) - j0;
  const window = { x: x + i0 * cell, y: y + j0 * cell, cell, nx, ny };
  const own = paint.uniform ?? paint.average(window);
  region.sketch?.(window).forEach((share, k) => {
    const at = (j0 + Math.floor(k / nx)) * grid.nx + i0 + (k % nx);
    if (share > 0) means[at] += share * ((typeof own === 'number' ? own : own[k]) - means[at]);
  });
}

function variesUpToX({ region, paint }: Layer): number {
  const level = region.aligned || (region instanceof Lattice && region.period(0) === 0);
  return level && region.bounds[2] === Infinity ? paint.variesUpToX : region.bounds[2];
}
