// How fine a pattern is near a place, to a contact line that runs through it in a given direction.

import type { PaintedPattern } from './painted.js';
import type { Box } from './region.js';
import { isSampled, type Profile, transect } from './transect.js';

/** Each is a length, or Infinity. */
export interface Grain {
  /** The narrowest feature, however lonely. */
  narrowest: number;
  /** The usual distance between edges, where many follow each other: along the line, and across it. */
  along: number;
  across: number;
  /** Whether edges follow each other at all, however far apart, as in an array. */
  crowded: boolean;
}

/** A change of cos θ by less than this is no feature: about 3° at a right angle. */
const CONTRAST = 0.05;
/** Headings in a half turn. The nearest is within 6° of the line. */
const HEADINGS = 16;
/** Paths that probe the pattern, in cells, from short to long. The first with enough edges gives their distance. */
const PROBES = [2 ** -16, 2 ** -12, 2 ** -8, 2 ** -4, 1, 4, 8, 16];
const ENOUGH_EDGES = 6;
/** A crowd is this many edges on a path of so many cells, a little askew so that it follows no edge. Two stripes are none. */
const [CROWD, CROWD_PROBE, ASKEW] = [5, 48, 0.1];
const WIDEST_IN_A_CROWD = 12;
const SAMPLES = 256;
/** In cells. Outlines wider than the first need no probing, and formulas are not read more finely than the second. */
const PLAINLY_COARSE = 0.5;
const PRECISION = 2 ** -16;

/** The places where a profile has risen or fallen by the contrast, after doing the opposite. */
function edgesOf({ first, changes }: Profile): number[] {
  const edges: number[] = [];
  let [value, low, high, way] = [first, first, first, 0];
  for (let i = 0; i < changes.length; i += 3) {
    value += changes[i + 2];
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    const turned = way <= 0 && value > low + CONTRAST ? 1 : way >= 0 && value < high - CONTRAST ? -1 : 0;
    if (turned === 0) continue;
    edges.push(changes[i + 1]);
    [low, high, way] = [value, value, turned];
  }
  return edges;
}

/** A cell's grain for each heading, and the next cell with the same key. */
interface Cell {
  i: number;
  j: number;
  grains: (Grain | undefined)[];
  next: Cell | undefined;
}

/** Enough for several hundred drops. Beyond it all are forgotten, or a large chip's cells would outweigh its meshes. */
const MOST_CELLS = 2 ** 17;

/** Remembers the grain of square cells of the wall. */
export class GrainMap {
  /** By small whole numbers, which a map finds several times faster than others. */
  private readonly known = new Map<number, Cell>();

  constructor(
    private readonly pattern: PaintedPattern,
    readonly cell: number,
  ) {}

  /** `heading` is the line's direction, in radians from +x. */
  at(x: number, y: number, heading: number): Grain {
    const i = Math.round(x / this.cell);
    const j = Math.round(y / this.cell);
    const k = (Math.round((heading * HEADINGS) / Math.PI) + 4 * HEADINGS) % HEADINGS;
    const key = ((i & 0x7fff) << 15) | (j & 0x7fff);
    let cell = this.known.get(key);
    while (cell && (cell.i !== i || cell.j !== j)) cell = cell.next;
    if (!cell) {
      if (this.known.size >= MOST_CELLS) this.known.clear();
      cell = { i, j, grains: new Array(HEADINGS), next: this.known.get(key) };
      this.known.set(key, cell);
    }
    cell.grains[k] ??= this.measure(i * this.cell, j * this.cell, (k * Math.PI) / HEADINGS);
    return cell.grains[k];
  }

  private measure(x: number, y: number, heading: number): Grain {
    const { cell } = this;
    const box: Box = [x - cell, y - cell, x + cell, y + cell];
    const view = this.pattern.within(box);
    const outlined = view.layers.reduce((least, { region }) => Math.min(least, region.featureIn(box)), Infinity);
    if (!isSampled(view) && outlined > PLAINLY_COARSE * cell) {
      const crowded =
        outlined < WIDEST_IN_A_CROWD * cell &&
        [0, Math.PI / 2].some((turn) => this.edgesOn(x, y, heading + turn + ASKEW, CROWD_PROBE).length >= CROWD);
      return { narrowest: outlined, along: Infinity, across: Infinity, crowded };
    }
    // Off the round numbers on which edges tend to lie.
    const [along, across] = [0, Math.PI / 2].map((turn) =>
      this.gapsOn(x + 0.0731 * cell, y + 0.0417 * cell, heading + turn),
    );
    const usual = (gaps: number[]): number =>
      gaps.length < ENOUGH_EDGES ? Infinity : gaps.reduce((sum, gap) => sum + gap) / gaps.length;
    const sampled = isSampled(view)
      ? Math.min(...[along, across].map((gaps) => gaps[gaps.length >> 2] ?? Infinity))
      : Infinity;
    return {
      narrowest: Math.min(outlined, sampled),
      along: usual(along),
      across: usual(across),
      crowded: Math.max(along.length, across.length) >= CROWD,
    };
  }

  /** The edges on a path of so many cells through a place. */
  private edgesOn(x: number, y: number, heading: number, cells: number): number[] {
    const path = { x, y, dx: Math.cos(heading), dy: Math.sin(heading) };
    const reach = (cells * this.cell) / 2;
    const precision = PRECISION * this.cell;
    const view = this.pattern.within([x - reach, y - reach, x + reach, y + reach]);
    return edgesOf(transect(view, path, reach, { spacing: Math.max(precision, (2 * reach) / SAMPLES), precision }));
  }

  /** The distances between edges on a path through a place, from short to long. */
  private gapsOn(x: number, y: number, heading: number): number[] {
    let edges: number[] = [];
    for (const cells of PROBES) {
      edges = this.edgesOn(x, y, heading, cells);
      if (edges.length > ENOUGH_EDGES) break;
    }
    return edges
      .slice(1)
      .map((edge, i) => edge - edges[i])
      .sort((a, b) => a - b);
  }
}
