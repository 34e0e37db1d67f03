// The flat wall between mirrors, and nothing else. Its room is a box, so all that a step asks of it has a closed form.

import { overRim } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { cross, type Triple } from '../mesh/triple.js';
import { type Bounds, norm } from '../mesh/vector.js';
import { gaussLegendre } from '../numerics/gauss.js';
import type { BlockFace } from './block.js';
import type { Coating } from './coating.js';
import { FlatWall } from './flat-wall.js';
import { ShapedSolid, type SolidPlan } from './shaped-solid.js';
import { setProbe } from './shapes/shape.js';
import type { Base, Crease, Face, Solid, SolidSetting } from './solid.js';
import { normalOf } from './tracks.js';

interface Side {
  face: BlockFace;
  axis: number;
  level: number;
  /** Along the axis, into the room. */
  way: number;
  normal: Triple;
}

/** A path that nears a side at a smaller sine than this runs along it. */
const PARALLEL = 1e-9;
const [ALONG, DOWN] = [gaussLegendre(4), gaussLegendre(2)];

const place: Triple = [0, 0, 0];

export class WallInCell extends ShapedSolid {
  override readonly onlyWall: Coating;
  private readonly wall: FlatWall;
  private readonly sides: Side[];
  private readonly room: Bounds;

  constructor(plan: SolidPlan, setting: SolidSetting = {}) {
    super(plan, setting);
    const cell = this.cell as Bounds;
    this.sides = this.network.assembly
      .blocksIn(cell)
      .flatMap(({ faces }) => faces)
      .map((face) => {
        const normal = normalOf(face, [0, 0, 0]);
        const axis = normal.findIndex(Boolean);
        return { face, axis, level: face.bounds.low[axis], way: normal[axis], normal };
      })
      .filter(({ face, axis }) => !face.virtual || axis < 2);
    this.onlyWall = this.sides[0].face.coating;
    this.wall = new FlatWall(() => this.onlyWall);
    this.room = { low: [-Infinity, -Infinity, -Infinity], high: [Infinity, Infinity, Infinity] };
    for (const { axis, level, way } of this.sides) this.room[way > 0 ? 'low' : 'high'][axis] = level;
  }

  override get real(): Solid {
    return this.wall;
  }

  override with(setting: SolidSetting): Solid {
    const changed = super.with(setting);
    return changed === this ? this : new WallInCell(this.plan, changed.setting);
  }

  override contains(x: number, y: number, z: number): boolean {
    const { low, high } = this.room;
    return z < 0 || x < low[0] || x > high[0] || y < low[1] || y > high[1];
  }

  /** Leaves the room's nearest point in `place`. */
  private clamp(x: number, y: number, z: number): void {
    const { low, high } = this.room;
    place[0] = Math.max(low[0], Math.min(high[0], x));
    place[1] = Math.max(low[1], Math.min(high[1], y));
    place[2] = Math.max(0, z);
  }

  override nearest(x: number, y: number, z: number, probe: Float64Array): number {
    this.clamp(x, y, z);
    const depth = norm(place[0] - x, place[1] - y, place[2] - z);
    if (depth > this.network.assembly.samePlace) {
      setProbe(probe, ...place, (place[0] - x) / depth, (place[1] - y) / depth, (place[2] - z) / depth, 0);
      return -depth;
    }
    const { sides } = this;
    let nearest = 0;
    let least = Infinity;
    for (let k = 0; k < sides.length; k++) {
      const height = sides[k].way * (place[sides[k].axis] - sides[k].level);
      if (height >= least) continue;
      nearest = k;
      least = height;
    }
    return sides[nearest].face.project(x, y, z, probe);
  }

  override facesAt(x: number, y: number, z: number, within: number): BlockFace[] {
    const faces: BlockFace[] = [];
    this.clamp(x, y, z);
    for (let k = 0; k < this.sides.length; k++) {
      const { face, axis, level } = this.sides[k];
      const own = place[axis];
      place[axis] = level;
      if ((place[0] - x) ** 2 + (place[1] - y) ** 2 + (place[2] - z) ** 2 <= within * within) faces.push(face);
      place[axis] = own;
    }
    return faces;
  }

  override creasesAt(x: number, y: number, z: number, within: number): Crease[] {
    const faces = this.facesAt(x, y, z, within);
    const near = faces.length > 1 ? this.sides.filter(({ face }) => faces.includes(face)) : [];
    return near.flatMap((left, k) =>
      near.slice(k + 1).flatMap((right) => {
        const point: Triple = [...place];
        point[left.axis] = left.level;
        point[right.axis] = right.level;
        if (left.axis === right.axis || norm(point[0] - x, point[1] - y, point[2] - z) > within) return [];
        return { left: left.face, right: right.face, point, tangent: cross(right.normal, left.normal) };
      }),
    );
  }

  override walk(
    faces: readonly Face[],
    from: Float64Array,
    direction: Float64Array,
    length: number,
    end: Float64Array,
  ): number {
    const { sides } = this;
    const way = Math.sign(length) || 1;
    for (let c = 0; c < 3; c++) {
      end[c] = from[c];
      place[c] = way * direction[c];
    }
    for (let k = 0; k < sides.length; k++) {
      if (!faces.includes(sides[k].face)) continue;
      end[sides[k].axis] = sides[k].level;
      place[sides[k].axis] = 0;
    }
    const speed = norm(place[0], place[1], place[2]);
    if (!(speed > PARALLEL)) return 0;
    let gone = way * length;
    let stop: Side | undefined;
    for (let k = 0; k < sides.length; k++) {
      const side = sides[k];
      const nearing = (-side.way * place[side.axis]) / speed;
      const room = Math.max(0, side.way * (end[side.axis] - side.level));
      if (nearing <= PARALLEL || room >= nearing * gone) continue;
      gone = room / nearing;
      stop = side;
    }
    for (let c = 0; c < 3; c++) end[c] += (gone * place[c]) / speed;
    if (stop) end[stop.axis] = stop.level;
    return way * gone;
  }

  /** What the rim encloses as seen from above, and a curtain from the rim down to the wall. */
  override baseOf(surface: Surface, spacing = Infinity): Base {
    const floor = this.wall.baseOf(surface, spacing);
    const [points, vectorAreas, areas] = [[...floor.points], [...floor.vectorAreas], [...floor.areas]];
    const faces = areas.map(() => this.sides[0].face);
    const mirrors = this.sides.slice(1);
    overRim(surface, ALONG, spacing, (at, weight) => {
      if (at[2] === 0) return;
      const away = ({ axis, level }: Side): number => Math.abs(at[axis] - level);
      const { face, normal } = mirrors.reduce((best, other) => (away(other) < away(best) ? other : best));
      const pieces = Math.max(1, Math.ceil(at[2] / (2 * spacing)));
      for (let q = 0; q < 2 * pieces; q++) {
        const height = (weight * at[2] * DOWN.weights[q & 1]) / pieces;
        points.push(at[0], at[1], (at[2] * ((q >> 1) + DOWN.nodes[q & 1])) / pieces);
        vectorAreas.push(height * at[4], -height * at[3], 0);
        areas.push(height * (at[3] * normal[1] - at[4] * normal[0]));
        faces.push(face);
      }
    });
    return {
      points: Float64Array.from(points),
      vectorAreas: Float64Array.from(vectorAreas),
      areas: Float64Array.from(areas),
      faces,
    };
  }
}
