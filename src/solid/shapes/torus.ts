// A ring of round section, about an upright axis.

import type { Triple } from '../../mesh/triple.js';
import { type Bounds, norm } from '../../mesh/vector.js';
import { type Chart, type Shape, type Sheet, setProbe } from './shape.js';

/** However narrow its hole, it counts as no tighter than this share of the tube's radius. */
const TIGHTEST = 1 / 4;

export class Torus implements Shape, Sheet {
  readonly bounds: Bounds;
  readonly sheets = [this];
  readonly creases = [];
  readonly grain: number;
  readonly radius: number;

  /** `ring` reaches to the middle of the tube, and is the greater. */
  constructor(
    private readonly center: Triple,
    private readonly ring: number,
    private readonly tube: number,
  ) {
    const half = [ring + tube, ring + tube, tube];
    this.bounds = { low: center.map((at, c) => at - half[c]), high: center.map((at, c) => at + half[c]) };
    this.radius = Math.max(TIGHTEST * tube, Math.min(tube, ring - tube));
    this.grain = 2 * this.radius;
  }

  contains(x: number, y: number, z: number): boolean {
    const { center: c } = this;
    return norm(norm(x - c[0], y - c[1], 0) - this.ring, z - c[2], 0) < this.tube;
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    const { center: c, ring, tube } = this;
    const r = norm(x - c[0], y - c[1], 0);
    const cosine = r > 0 ? (x - c[0]) / r : 1;
    const sine = r > 0 ? (y - c[1]) / r : 0;
    const off = norm(r - ring, z - c[2], 0);
    const outwards = off > 0 ? (r - ring) / off : 1;
    const upwards = off > 0 ? (z - c[2]) / off : 0;
    const reach = ring + tube * outwards;
    const [nx, ny] = [outwards * cosine, outwards * sine];
    setProbe(probe, c[0] + reach * cosine, c[1] + reach * sine, c[2] + tube * upwards, nx, ny, upwards, 1 / tube);
    // Around the axis it bends by this much more than a sphere of the tube's radius.
    const excess = outwards / reach - 1 / tube;
    probe[6] += excess * sine * sine;
    probe[7] += excess * cosine * cosine;
    probe[9] -= excess * sine * cosine;
    return off - tube;
  }

  holds(): boolean {
    return true;
  }

  /** The azimuth, and the distance round the tube from a circle that is as far from the points as may be. */
  chartFor(points: readonly number[]): Chart {
    const { center: c, ring, tube } = this;
    const angleAt = (x: number, y: number, z: number): number =>
      Math.atan2(z - c[2], norm(x - c[0], y - c[1], 0) - ring);
    const angles = Array.from({ length: points.length / 3 }, (_, i) =>
      angleAt(points[3 * i], points[3 * i + 1], points[3 * i + 2]),
    ).sort((a, b) => a - b);
    let [seam, widest] = [0, 0];
    for (const [i, angle] of angles.entries()) {
      const gap = (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle;
      if (gap > widest) [seam, widest] = [angle + gap / 2, gap];
    }
    return {
      period: 2 * Math.PI,
      stride: tube,
      closesAt: 2 * Math.PI * tube,
      hasSeam: true,
      flatten(x, y, z, out) {
        const turns = (angleAt(x, y, z) - seam) / (2 * Math.PI);
        out[0] = Math.atan2(y - c[1], x - c[0]);
        out[1] = 2 * Math.PI * tube * (turns - Math.floor(turns));
      },
      lift(u, v, out) {
        const outwards = Math.cos(seam + v / tube);
        const upwards = Math.sin(seam + v / tube);
        const reach = ring + tube * outwards;
        const x = reach * Math.cos(u);
        const y = reach * Math.sin(u);
        out[0] = c[0] + x;
        out[1] = c[1] + y;
        out[2] = c[2] + tube * upwards;
        out[3] = outwards * x;
        out[4] = outwards * y;
        out[5] = upwards * reach;
      },
    };
  }
}
