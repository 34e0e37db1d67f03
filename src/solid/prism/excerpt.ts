// The shapes of an artwork that reach some windows, and the outline of their union.

import { Clipper, EndType, FillRule, JoinType, type Paths64 } from 'clipper2-ts';
import { BoxTree } from '../pattern/box-tree.js';
import { type Affine, IDENTITY, mapBox, type Point } from '../pattern/outline/affine.js';
import { Cell, type Item, type Mode } from '../pattern/outline/artwork.js';
import { boundsOf, grown, longerSide, union } from '../pattern/outline/boxes.js';
import { copiesMeeting } from '../pattern/outline/copies.js';
import { type Accuracy, GRID_SEAM, type Pending, pending, placed, unfold } from '../pattern/outline/pieces.js';
import { type Box, boxesMeet } from '../pattern/region.js';

/** Coordinates are whole numbers of this many digits while shapes are united. */
const DIGITS = 12;
/** An arc through a polygon's corners lies outside it by less than this share of its size. */
const BULGE = 0.01;
/** In resolutions. Round shapes are finer than the grid on which a file places them. */
const WIDEST_SEAM = 20;
/** In seams. Corners that sharp come back from an offset as they were. */
const LONGEST_MITRE = 100;

/** The rings of one shape that reach the windows, or layers that erase from each other alone. */
type Layer = { mode: Mode } & ({ rings: Float64Array[]; evenOdd: boolean } | { layers: Layer[] });

export interface Excerpt {
  layers: Layer[];
  /** One name for each ring. */
  names: Set<string>;
  /** Whether it is longer along x. A union costs the square of the edges that lie side by side, so it is then stood up. */
  lying: boolean;
}

interface Flattened {
  rings: Float64Array[];
  tree: BoxTree;
}

export function withBulge(box: Box): Box {
  return grown(box, BULGE * longerSide(box));
}

function inverse([a, b, c, d, e, f]: Affine): Affine {
  const scale = 1 / (a * d - b * c);
  return [d * scale, -b * scale, -c * scale, a * scale, (c * f - d * e) * scale, (b * e - a * f) * scale];
}

function meeting(tree: BoxTree, windows: readonly Box[], always: readonly number[] = []): number[] {
  return [...new Set([...always, ...windows.flatMap((window) => tree.search(window))])].sort((a, b) => a - b);
}

export class Excerpts {
  readonly bounds: Box;
  /** Gaps and slivers that are narrower than this come from rounding. */
  readonly seam: number;
  private readonly root: Pending;
  private readonly scale: number;
  private readonly cells = new Map<Cell, { tree: BoxTree; clips: number[] }>();
  private readonly flattened = new Map<string, Flattened>();

  constructor(
    item: Item,
    private readonly accuracy: Accuracy,
  ) {
    this.root = pending(item, IDENTITY);
    this.bounds = withBulge(this.root.bounds);
    const { resolution, grid = 0 } = accuracy;
    this.seam = Math.max(resolution, Math.min(GRID_SEAM * grid, WIDEST_SEAM * resolution));
    this.scale = 10 ** (DIGITS - Math.floor(Math.log10(Math.max(...this.bounds.map(Math.abs)))));
  }

  /** Null where that is more than `most` rings. */
  within(windows: readonly Box[], most: number): Excerpt | null {
    const names = new Set<string>();
    const layersOf = (piece: Pending, around: readonly Box[], name: string): Layer[] => {
      const { mode, figure, first, copies, transform } = piece;
      const reach = withBulge(piece.bounds);
      const near = around.filter((window) => boxesMeet(window, reach));
      if (near.length === 0 || names.size > most) return mode === 'clip' ? [{ mode, layers: [] }] : [];
      if (copies) {
        const moves = near.flatMap((window) => copiesMeeting(withBulge(first), copies, window, most));
        if (moves.length > most) for (const move of moves) names.add(`${name}@${move}:0`);
        const distinct = [...new Map(moves.map((move): [string, Point] => [`${name}@${move}`, move]))];
        distinct.sort(([, a], [, b]) => a[1] - b[1] || a[0] - b[0]);
        return distinct.flatMap(([own, move]) => layersOf(placed(piece, [move])[0], near, own));
      }
      if (!(figure instanceof Cell)) {
        const { rings, tree } = this.flatten(piece, name);
        const kept = meeting(tree, near);
        for (const k of kept) names.add(`${name}:${k}`);
        return [{ mode, rings: kept.map((k) => rings[k]), evenOdd: figure.evenOdd }];
      }
      const { tree, clips } = this.indexOf(figure);
      const back = inverse(transform);
      const items = meeting(
        tree,
        near.map((window) => mapBox(back, window)),
        clips,
      );
      const layers = items.flatMap((k) => layersOf(pending(figure.items[k], transform), near, `${name}/${k}`));
      if (figure.sealed || mode === 'clip') return [{ mode, layers }];
      if (mode === 'clear') for (const layer of layers) layer.mode = layer.mode === 'dark' ? 'clear' : 'dark';
      return layers;
    };
    const layers = layersOf(this.root, windows, '');
    const [x0, y0, x1, y1] = windows.reduce(union);
    return names.size > most ? null : { layers, names, lying: x1 - x0 > y1 - y0 };
  }

  /** Rings with the inside on their left. They are those of the whole artwork only within the windows. */
  outlineOf({ layers, names, lying }: Excerpt): Point[][] {
    const { scale, seam } = this;
    const half = Math.round((scale * seam) / 2);
    let paths = this.united(layers, lying);
    // Out and back closes the seams between shapes, and in and back takes away the slivers that erasing leaves.
    for (const offset of names.size > 1 && half > 0 ? [half, -2 * half, half] : [])
      paths = Clipper.inflatePaths(paths, offset, JoinType.Miter, EndType.Polygon, LONGEST_MITRE);
    return Clipper.simplifyPaths(paths, Math.max(2, (scale * this.accuracy.resolution) / 2), true)
      .filter((path) => path.length > 2)
      .map((path) => path.map(({ x, y }): Point => (lying ? [y / scale, (0 - x) / scale] : [x / scale, y / scale])));
  }

  private united(layers: readonly Layer[], lying: boolean): Paths64 {
    let paths: Paths64 = [];
    for (let k = 0; k < layers.length; ) {
      const { mode } = layers[k];
      const alike: Paths64[] = [];
      do alike.push(this.pathsOf(layers[k++], lying));
      while (mode !== 'clip' && layers[k]?.mode === mode);
      const combine = mode === 'dark' ? Clipper.union : mode === 'clear' ? Clipper.difference : Clipper.intersect;
      paths = combine(paths, alike.flat(), FillRule.NonZero);
    }
    return paths;
  }

  private pathsOf(layer: Layer, lying: boolean): Paths64 {
    if ('layers' in layer) return this.united(layer.layers, lying);
    const whole = (value: number): number => Math.round(value * this.scale);
    const paths = layer.rings.map((ring) =>
      Array.from({ length: ring.length / 2 }, (_, i) => {
        const [x, y] = [whole(ring[2 * i]), whole(ring[2 * i + 1])];
        return lying ? { x: 0 - y, y: x } : { x, y };
      }),
    );
    return Clipper.union(paths, layer.evenOdd ? FillRule.EvenOdd : FillRule.NonZero);
  }

  private indexOf(cell: Cell): { tree: BoxTree; clips: number[] } {
    const { items } = cell;
    const index = this.cells.get(cell) ?? {
      tree: new BoxTree(items.map((item) => withBulge(pending(item, IDENTITY).bounds))),
      clips: [...items.keys()].filter((k) => items[k].mode === 'clip'),
    };
    this.cells.set(cell, index);
    return index;
  }

  private flatten(shape: Pending, name: string): Flattened {
    let known = this.flattened.get(name);
    if (!known) {
      const rings = unfold(shape, shape.bounds, this.accuracy).flatMap((piece) =>
        piece.kind === 'rings' ? piece.rings : [],
      );
      known = { rings, tree: new BoxTree(rings.map((ring) => withBulge(boundsOf(ring)))) };
      this.flattened.set(name, known);
    }
    return known;
  }
}
