// A shape turned about a point.

import { overlapOf } from '../../mesh/bounds-tree.js';
import { cross, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf } from '../../mesh/vector.js';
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

/** Where a probe keeps each entry of its normal's gradient, by rows. */
const GRADIENT = [6, 9, 10, 9, 7, 11, 10, 11, 8];

export class Turn {
  /** The last point that was taken back. */
  private readonly own = new Float64Array(3);
  private readonly columns = new Float64Array(9);

  constructor(
    private readonly pivot: Triple,
    private readonly frame: Frame,
  ) {}

  /** The point that goes to this one. It is good until the next call. */
  back(x: number, y: number, z: number): Float64Array {
    const { pivot: p, frame, own } = this;
    for (let c = 0; c < 3; c++)
      own[c] = p[c] + (x - p[0]) * frame[c][0] + (y - p[1]) * frame[c][1] + (z - p[2]) * frame[c][2];
    return own;
  }

  private vector(values: Float64Array, at: number, step = 1): void {
    const { frame } = this;
    const x = values[at];
    const y = values[at + step];
    const z = values[at + 2 * step];
    for (let c = 0; c < 3; c++) values[at + c * step] = x * frame[0][c] + y * frame[1][c] + z * frame[2][c];
  }

  /** In place. */
  point(values: Float64Array, at = 0): void {
    for (let c = 0; c < 3; c++) values[at + c] -= this.pivot[c];
    this.vector(values, at);
    for (let c = 0; c < 3; c++) values[at + c] += this.pivot[c];
  }

  /** A point and then a vector, in place. */
  station(values: Float64Array): void {
    this.point(values);
    this.vector(values, 3);
  }

  probe(probe: Float64Array): void {
    const { columns } = this;
    this.station(probe);
    for (let k = 0; k < 9; k++) columns[k] = probe[GRADIENT[k]];
    for (let k = 0; k < 3; k++) this.vector(columns, 3 * k);
    for (let k = 0; k < 3; k++) this.vector(columns, k, 3);
    for (let k = 0; k < 9; k++) probe[GRADIENT[k]] = columns[k];
  }

  /** Those of a finite box's image, or of what goes to the box. */
  bounds({ low, high }: Bounds, back = false): Bounds {
    const corners = new Float64Array(24);
    for (let k = 0; k < 8; k++) {
      const [x, y, z] = [0, 1, 2].map((c) => ((k >> c) & 1 ? high : low)[c]);
      corners.set(back ? this.back(x, y, z) : [x, y, z], 3 * k);
      if (!back) this.point(corners, 3 * k);
    }
    return boundsOf(corners);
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
    const own = this.turn.back(x, y, z);
    const distance = this.sheet.project(own[0], own[1], own[2], probe);
    this.turn.probe(probe);
    return distance;
  }

  holds(x: number, y: number, z: number, slack: number): boolean {
    const own = this.turn.back(x, y, z);
    return this.sheet.holds(own[0], own[1], own[2], slack);
  }

  chartFor(points: readonly number[]): Chart | null {
    const { turn } = this;
    const before: number[] = [];
    for (let i = 0; i < points.length; i += 3) before.push(...turn.back(points[i], points[i + 1], points[i + 2]));
    const chart = this.sheet.chartFor(before);
    return (
      chart && {
        ...chart,
        flatten(x, y, z, out) {
          const own = turn.back(x, y, z);
          chart.flatten(own[0], own[1], own[2], out);
        },
        lift(u, v, out) {
          chart.lift(u, v, out);
          turn.station(out);
        },
      }
    );
  }
}

function turnedCurve(curve: Curve, turn: Turn): Curve {
  return {
    ...curve,
    at(t, out) {
      curve.at(t, out);
      turn.station(out);
    },
  };
}

function turnedFlanks(flanks: Flanks, whole: Bounds, turn: Turn): Flanks {
  const known = new Map<Flank, Flank>();
  const turnedFlank = (flank: Flank): Flank => {
    const made = known.get(flank) ?? {
      sheet: new TurnedSheet(flank.sheet, turn),
      creases: flank.creases.map((crease) => turnedCurve(crease, turn)),
    };
    known.set(flank, made);
    return made;
  };
  const before = (box: Bounds): Bounds => turn.bounds(overlapOf(box, whole), true);
  return {
    meeting: (box) => flanks.meeting(before(box)).map(turnedFlank),
    near(x, y, z, reach, visit) {
      const own = turn.back(x, y, z);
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
    creases: shape.creases.map((crease) => turnedCurve(crease, turn)),
    flanks: shape.flanks && turnedFlanks(shape.flanks, bounds, turn),
    bodies: shape.bodies?.map((body) => turn.bounds(body)),
    contains(x, y, z) {
      const own = turn.back(x, y, z);
      return shape.contains(own[0], own[1], own[2]);
    },
  };
}
