// Rigid motions, and a shape turned about a point.

import { overlapOf } from '../../mesh/bounds-tree.js';
import { cross, type Triple, times, tripleAt } from '../../mesh/triple.js';
import type { Bounds } from '../../mesh/vector.js';
import { direction } from '../pattern/region.js';
import type { Chart, Curve, Flank, Flanks, Shape, Sheet } from './shape.js';

/** Where the x, y and z axes go. */
export type Frame = readonly [Triple, Triple, Triple];

export const UPRIGHT: Frame = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The one that lays z along an axis. */
export function frameAlong(axis: number): Frame {
  const [x, z] = [UPRIGHT[(axis + 1) % 3], UPRIGHT[axis]];
  return [x, cross(z, x), z];
}

/** After turns about the fixed x, y and z axes, in that order. */
export function frameAfter(degrees: readonly number[]): Frame {
  const [x, y, z] = UPRIGHT.map((start) =>
    degrees.reduce((vector: Triple, angle, axis) => {
      const [cosine, sine] = direction(angle);
      const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
      const turned = tripleAt(vector);
      turned[a] = cosine * vector[a] - sine * vector[b];
      turned[b] = sine * vector[a] + cosine * vector[b];
      return turned;
    }, start),
  );
  return [x, y, z];
}

/** The turns about x, y and z that give a frame, in degrees. That about y is within ±90. */
export function anglesOf([x, y, z]: Frame): Triple {
  const level = Math.hypot(x[0], x[1]);
  // Where x has been turned upright, only the sum of the other two turns shows.
  const [first, last] = level > 1e-9 ? [Math.atan2(y[2], z[2]), Math.atan2(x[1], x[0])] : [Math.atan2(-z[1], y[1]), 0];
  return times([first, Math.atan2(-x[2], level), last], 180 / Math.PI);
}

/** Where a probe keeps each entry of its normal's gradient, by rows. */
const GRADIENT = [6, 9, 10, 9, 7, 11, 10, 11, 8];
const [own, columns] = [new Float64Array(3), new Float64Array(9)];

/** A rigid motion: a turn about a pivot, which then goes `to` another place. */
export class Turn {
  private readonly axes: Float64Array;

  constructor(
    readonly pivot: Triple,
    readonly frame: Frame,
    readonly to = pivot,
  ) {
    this.axes = Float64Array.from(frame.flat());
  }

  /** The point that goes to this one. It is good until the next call on any turn. */
  back(x: number, y: number, z: number): Float64Array {
    const { pivot, to, axes } = this;
    for (let c = 0; c < 3; c++)
      own[c] = pivot[c] + (x - to[0]) * axes[3 * c] + (y - to[1]) * axes[3 * c + 1] + (z - to[2]) * axes[3 * c + 2];
    return own;
  }

  /** In place. */
  vector(values: Float64Array, at: number, step = 1): void {
    const { axes } = this;
    const x = values[at];
    const y = values[at + step];
    const z = values[at + 2 * step];
    for (let c = 0; c < 3; c++) values[at + c * step] = x * axes[c] + y * axes[3 + c] + z * axes[6 + c];
  }

  /** In place. */
  point(values: Float64Array, at = 0): void {
    for (let c = 0; c < 3; c++) values[at + c] -= this.pivot[c];
    this.vector(values, at);
    for (let c = 0; c < 3; c++) values[at + c] += this.to[c];
  }

  /** A point and then a vector, in place. */
  station(values: Float64Array): void {
    this.point(values);
    this.vector(values, 3);
  }

  probe(probe: Float64Array): void {
    this.station(probe);
    let bends = false;
    for (let k = 0; k < 9; k++) {
      columns[k] = probe[GRADIENT[k]];
      bends ||= columns[k] !== 0;
    }
    if (!bends) return;
    for (let k = 0; k < 3; k++) this.vector(columns, 3 * k);
    for (let k = 0; k < 3; k++) this.vector(columns, k, 3);
    for (let k = 0; k < 9; k++) probe[GRADIENT[k]] = columns[k];
  }

  /** Those of a box's image, or of what goes to the box. It may have no end. */
  bounds({ low, high }: Bounds, back = false): Bounds {
    const [from, to] = back ? [this.to, this.pivot] : [this.pivot, this.to];
    const side = (way: number): number[] =>
      to.map((start, c) =>
        from.reduce((sum, origin, k) => {
          const share = this.axes[back ? 3 * c + k : 3 * k + c];
          return share === 0 ? sum : sum + share * ((way * share > 0 ? high : low)[k] - origin);
        }, start),
      );
    return { low: side(-1), high: side(1) };
  }

  chart(chart: Chart): Chart {
    return {
      ...chart,
      flatten: (x, y, z, out) => {
        this.back(x, y, z);
        chart.flatten(own[0], own[1], own[2], out);
      },
      lift: (u, v, out) => {
        chart.lift(u, v, out);
        this.station(out);
      },
    };
  }

  curve(curve: Curve): Curve {
    return {
      ...curve,
      at: (t, out) => {
        curve.at(t, out);
        this.station(out);
      },
    };
  }
}

class TurnedSheet implements Sheet {
  readonly bounds: Bounds;
  readonly radius: number;
  readonly fences: Sheet['fences'];

  constructor(
    private readonly sheet: Sheet,
    private readonly turn: Turn,
  ) {
    this.bounds = turn.bounds(sheet.bounds);
    this.radius = sheet.radius;
    this.fences = sheet.fences?.map((fence) => (x, y, z) => fence(...tripleAt(turn.back(x, y, z))));
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    this.turn.back(x, y, z);
    const distance = this.sheet.project(own[0], own[1], own[2], probe);
    this.turn.probe(probe);
    return distance;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    this.turn.back(x, y, z);
    return this.sheet.holds(own[0], own[1], own[2], slack);
  }

  chartFor(points: readonly number[]): Chart | null {
    const { turn } = this;
    const before: number[] = [];
    for (let i = 0; i < points.length; i += 3) before.push(...turn.back(points[i], points[i + 1], points[i + 2]));
    const chart = this.sheet.chartFor(before);
    return chart && turn.chart(chart);
  }
}

function turnedFlanks(flanks: Flanks, whole: Bounds, turn: Turn): Flanks {
  const known = new Map<Flank, Flank>();
  const turnedFlank = (flank: Flank): Flank => {
    const made = known.get(flank) ?? {
      sheet: new TurnedSheet(flank.sheet, turn),
      creases: flank.creases.map((crease) => turn.curve(crease)),
    };
    known.set(flank, made);
    return made;
  };
  const before = (box: Bounds): Bounds => turn.bounds(overlapOf(box, whole), true);
  return {
    meeting: (box) => flanks.meeting(before(box)).map(turnedFlank),
    near(x, y, z, reach, visit) {
      turn.back(x, y, z);
      return flanks.near(own[0], own[1], own[2], reach, (flank) => visit(turnedFlank(flank)));
    },
    grainIn: (box) => flanks.grainIn(before(box)),
  };
}

/** Not for a mesh, whose points are turned before it is smoothed. */
export function turned(shape: Shape, pivot: Triple, frame: Frame): Shape {
  if (frame.every((axis, c) => axis[c] === 1)) return shape;
  const turn = new Turn(pivot, frame);
  const bounds = turn.bounds(shape.bounds);
  return {
    bounds,
    grain: shape.grain,
    sheets: shape.sheets.map((sheet) => new TurnedSheet(sheet, turn)),
    creases: shape.creases.map((crease) => turn.curve(crease)),
    flanks: shape.flanks && turnedFlanks(shape.flanks, bounds, turn),
    bodies: shape.bodies?.map((body) => turn.bounds(body)),
    contains(x, y, z) {
      turn.back(x, y, z);
      return shape.contains(own[0], own[1], own[2]);
    },
  };
}
