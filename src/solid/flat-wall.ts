// The simplest solid: the half-space z < 0.

import { overRim } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { norm } from '../mesh/vector.js';
import { gaussLegendre } from '../numerics/gauss.js';
import type { Coating } from './coating.js';
import type { Base, Crease, Face, Solid, SolidSetting } from './solid.js';

/** Exact for a quadratic over the fan of a parabola. */
const ALONG = gaussLegendre(4);
const ACROSS = gaussLegendre(2);

export class FlatWall implements Solid, Face {
  readonly names = ['wall'];
  readonly owner = 0;
  readonly coating: Coating;
  readonly flatWall: Coating;

  constructor(
    private readonly coatingAt: (voltages: SolidSetting['voltages']) => Coating,
    readonly setting: SolidSetting = {},
  ) {
    this.coating = coatingAt(setting.voltages);
    this.flatWall = this.coating;
  }

  with({ voltages }: SolidSetting): Solid {
    return voltages ? new FlatWall(this.coatingAt, { voltages: { ...this.setting.voltages, ...voltages } }) : this;
  }

  project(x: number, y: number, z: number, probe: Float64Array): number {
    // `fill` would leave the compiled code, at ten times the cost of all the rest.
    for (let c = 2; c < probe.length; c++) probe[c] = 0;
    probe[0] = x;
    probe[1] = y;
    probe[5] = 1;
    return z;
  }

  nearest(x: number, y: number, z: number, probe: Float64Array): number {
    return this.project(x, y, z, probe);
  }

  contains(_x: number, _y: number, z: number): boolean {
    return z < 0;
  }

  grainIn(): number {
    return Infinity;
  }

  wallHeightAt(): number {
    return 0;
  }

  floorIn(): number {
    return 0;
  }

  creasesAt(): Crease[] {
    return [];
  }

  facesAt(_x: number, _y: number, z: number, within: number): Face[] {
    return Math.abs(z) <= within ? [this] : [];
  }

  walk(
    _faces: readonly Face[],
    from: Float64Array,
    direction: Float64Array,
    length: number,
    end: Float64Array,
  ): number {
    end[0] = from[0] + length * direction[0];
    end[1] = from[1] + length * direction[1];
    end[2] = 0;
    return length;
  }

  /** A fan from one point of the contact line. */
  baseOf(surface: Surface, spacing = Infinity): Base {
    const { points, mesh } = surface;
    const [x0, y0] = mesh.rim.length > 0 ? points.subarray(3 * mesh.rim[0]) : [0, 0];
    const places: number[] = [];
    const areas: number[] = [];
    overRim(surface, ALONG, spacing, (point, weight) => {
      const x = point[0] - x0;
      const y = point[1] - y0;
      const swept = weight * (x * point[4] - y * point[3]);
      const pieces = Math.max(1, Math.ceil(norm(x, y, 0) / (2 * spacing)));
      for (let q = 0; q < 2 * pieces; q++) {
        const t = ((q >> 1) + ACROSS.nodes[q & 1]) / pieces;
        places.push(x0 + t * x, y0 + t * y, 0);
        areas.push((swept * ACROSS.weights[q & 1] * t ** (mesh.element.dimension - 2)) / pieces);
      }
    });
    const vectorAreas = new Float64Array(places.length);
    for (let i = 0; i < areas.length; i++) vectorAreas[3 * i + 2] = -areas[i];
    return {
      points: new Float64Array(places),
      vectorAreas,
      areas: new Float64Array(areas),
      faces: new Array(areas.length).fill(this),
    };
  }
}
