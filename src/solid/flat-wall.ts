// The simplest solid: the half-space z < 0.

import { overRim } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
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
    overRim(surface, ALONG, spacing, ([x, y, , tx, ty], weight) => {
      const swept = weight * ((x - x0) * ty - (y - y0) * tx);
      const pieces = Math.max(1, Math.ceil(Math.hypot(x - x0, y - y0) / (2 * spacing)));
      for (let q = 0; q < 2 * pieces; q++) {
        const t = ((q >> 1) + ACROSS.nodes[q & 1]) / pieces;
        places.push(x0 + t * (x - x0), y0 + t * (y - y0), 0);
        areas.push((swept * ACROSS.weights[q & 1] * t ** (mesh.element.dimension - 2)) / pieces);
      }
    });
    return {
      points: Float64Array.from(places),
      vectorAreas: Float64Array.from(areas.flatMap((area) => [0, 0, -area])),
      areas: Float64Array.from(areas),
      faces: areas.map(() => this),
    };
  }
}
