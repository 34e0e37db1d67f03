// Panels on a drop's curved elements, in strips that narrow towards the contact line where the flux is singular.

import { integralsOf } from '../mesh/integrals.js';
import type { Surface } from '../mesh/surface.js';
import { distance, norm, triangleNormal } from '../mesh/vector.js';
import { addPairs } from './pairs.js';
import { PANEL, type Panels } from './panels.js';
import type { Resolution } from './resolution.js';

/**
 * A flat panel acts as a boundary halfway between its mean place and its target. The curved surface lies off a chord
 * triangle by 1/3 of its edges' bulges on average, and by 4/9 at the centroid, so this shift leaves no error in h².
 */
const SHIFT = 7 / 18;
/** The width of a strip over that of the next one inland. */
const GRADING = 0.25;
/** An even strip of width w misses about this·λ²·(w/breadth)^(2 − 2λ) of the flux, as measured on caps. */
const STRIP_ERROR = 0.5;
const MOST_STRIPS = 6;
/** On a shaped solid the line may lie on an edge, so it is graded as for a vanishing angle. */
const SHAPED_EXPONENT = 0.5;

/** The radius of a flat drop's base, and less for a thread or a ring. */
export function breadthOf(surface: Surface): number {
  const { mesh, points } = surface;
  const { area } = integralsOf(surface);
  let perimeter = 0;
  for (let i = 0; i < mesh.rim.length; i += 3) perimeter += distance(points, mesh.rim[i], points, mesh.rim[i + 2]);
  return Math.min(Math.sqrt(area / Math.PI), (2 * area) / perimeter);
}

/** Cuts elements into panels. Places within an element are (u, v) pairs. */
class Cutter {
  private element = 0;
  /** The element's three corners, and then how far the middle of each edge lies off its chord. */
  private readonly shape = new Float64Array(18);
  private readonly normal = new Float64Array(3);
  private readonly corners = new Float64Array(9);
  private readonly shift = new Float64Array(3);
  private readonly breadth: number;

  constructor(
    private readonly surface: Surface,
    private readonly onFlatWall: boolean,
    private readonly resolution: Resolution,
    private readonly panels: Panels,
  ) {
    this.breadth = breadthOf(surface);
  }

  cut(element: number): void {
    const { shape, resolution } = this;
    const { points, mesh } = this.surface;
    this.element = element;
    let turn = 0;
    for (let k = 0; k < 3; k++) {
      const start = mesh.elements[6 * element + k];
      const end = mesh.elements[6 * element + ((k + 1) % 3)];
      const middle = mesh.elements[6 * element + 3 + k];
      for (let c = 0; c < 3; c++) {
        shape[3 * k + c] = points[3 * start + c];
        shape[9 + 3 * k + c] = points[3 * middle + c] - (points[3 * start + c] + points[3 * end + c]) / 2;
      }
      const length = distance(points, start, points, end);
      const bulge = norm(shape[9 + 3 * k], shape[10 + 3 * k], shape[11 + 3 * k]);
      turn = Math.max(turn, (8 * bulge) / length, length / this.breadth);
    }
    // A crease or a needle turns without bound, and carries no more flux for it.
    const pieces = Math.ceil(Math.min(turn, 1.5) / resolution.turn);
    for (let i = 0; i < pieces; i++) {
      for (let j = 0; i + j < pieces; j++) {
        const u = i / pieces;
        const v = j / pieces;
        const nextU = (i + 1) / pieces;
        const nextV = (j + 1) / pieces;
        this.addPiece(u, v, nextU, v, u, nextV);
        if (i + j < pieces - 1) this.addPiece(nextU, v, nextU, nextV, u, nextV);
      }
    }
  }

  private isOnLine(u: number, v: number): boolean {
    const { elements, onRim } = this.surface.mesh;
    const first = 6 * this.element;
    const opposite = u + v > 1 - 1e-9;
    if (v === 0) return onRim[elements[first + (u === 0 ? 0 : opposite ? 1 : 3)]] === 1;
    if (u === 0) return onRim[elements[first + (opposite ? 2 : 5)]] === 1;
    return opposite && onRim[elements[first + 4]] === 1;
  }

  private addPiece(au: number, av: number, bu: number, bv: number, cu: number, cv: number): void {
    const a = this.isOnLine(au, av);
    const b = this.isOnLine(bu, bv);
    const c = this.isOnLine(cu, cv);
    if (!a && !b && !c) this.addPanel(au, av, bu, bv, cu, cv, cu, cv);
    else if (a && b && c) {
      const [u, v] = [(au + bu + cu) / 3, (av + bv + cv) / 3];
      this.addStrips(u, v, au, av, bu, bv, false);
      this.addStrips(u, v, bu, bv, cu, cv, false);
      this.addStrips(u, v, cu, cv, au, av, false);
    } else if (b === c) this.addStrips(au, av, bu, bv, cu, cv, a);
    else if (c === a) this.addStrips(bu, bv, cu, cv, au, av, b);
    else this.addStrips(cu, cv, au, av, bu, bv, c);
  }

  /** Parallel to the side bc. Either that side is on the line, or with `atTip` the corner a. */
  private addStrips(au: number, av: number, bu: number, bv: number, cu: number, cv: number, atTip: boolean): void {
    const exponent = this.onFlatWall ? this.exponentAt(atTip ? au : bu, atTip ? av : bv) : SHAPED_EXPONENT;
    const width = this.lengthOf(au - (bu + cu) / 2, av - (bv + cv) / 2) / this.breadth;
    const widest = (this.resolution.lineError / (STRIP_ERROR * exponent ** 2)) ** (1 / (2 - 2 * exponent));
    const wanted = Math.min(MOST_STRIPS, Math.ceil(Math.log(widest / width) / Math.log(GRADING)));
    // The narrowest strip would be a speck at a tip.
    const cuts = Math.max(0, wanted - Number(atTip));
    for (let k = 0, from = 0; k <= cuts; k++) {
      const to = atTip ? GRADING ** (cuts - k) : k < cuts ? 1 - GRADING ** (k + 1) : 1;
      const [pu, pv, qu, qv] = [bu - au, bv - av, cu - au, cv - av];
      const [u, v, lastU, lastV] = [au + to * qu, av + to * qv, au + from * qu, av + from * qv];
      if (k === 0) this.addPanel(au, av, au + to * pu, av + to * pv, u, v, u, v);
      else this.addPanel(au + from * pu, av + from * pv, au + to * pu, av + to * pv, u, v, lastU, lastV);
      from = to;
    }
  }

  /** The flux goes as distance^−λ from a line of angle θ on a flat wall, with λ = (π − 2θ)/(2π − 2θ). */
  private exponentAt(u: number, v: number): number {
    const step = 1e-3;
    this.locate(u, v, this.corners, 0);
    this.locate(u + step, v, this.corners, 3);
    this.locate(u, v + step, this.corners, 6);
    const length = triangleNormal(this.corners, 0, 1, 2, this.normal);
    const angle = Math.acos(Math.max(0, Math.min(1, this.normal[2] / length)));
    return (Math.PI - 2 * angle) / (2 * Math.PI - 2 * angle);
  }

  private lengthOf(du: number, dv: number): number {
    const { shape } = this;
    return norm(
      du * (shape[3] - shape[0]) + dv * (shape[6] - shape[0]),
      du * (shape[4] - shape[1]) + dv * (shape[7] - shape[1]),
      du * (shape[5] - shape[2]) + dv * (shape[8] - shape[2]),
    );
  }

  private locate(u: number, v: number, out: Float64Array, at: number): void {
    const { shape } = this;
    const w = 1 - u - v;
    for (let c = 0; c < 3; c++) {
      const bulge = w * u * shape[9 + c] + u * v * shape[12 + c] + v * w * shape[15 + c];
      out[at + c] = w * shape[c] + u * shape[3 + c] + v * shape[6 + c] + 4 * bulge;
    }
  }

  /** Adds to `shift` how far the surface lies off the middle of a chord, times a weight. */
  private addBulge(du: number, dv: number, weight: number): void {
    const { shape, shift } = this;
    const dw = -du - dv;
    for (let c = 0; c < 3; c++) {
      shift[c] -= weight * (dw * du * shape[9 + c] + du * dv * shape[12 + c] + dv * dw * shape[15 + c]);
    }
  }

  private addPanel(
    au: number,
    av: number,
    bu: number,
    bv: number,
    cu: number,
    cv: number,
    du: number,
    dv: number,
  ): void {
    const { shift, panels } = this;
    const at = panels.add();
    const { values } = panels;
    this.locate(au, av, values, at);
    this.locate(bu, bv, values, at + 3);
    this.locate(cu, cv, values, at + 6);
    this.locate(du, dv, values, at + 9);
    const first = (bu - au) * (cv - av) - (bv - av) * (cu - au);
    const share = first / (first + (cu - au) * (dv - av) - (cv - av) * (du - au));
    const rest = 1 - share;
    shift[0] = shift[1] = shift[2] = 0;
    this.addBulge(cu - au, cv - av, SHIFT);
    this.addBulge(bu - au, bv - av, SHIFT * share);
    this.addBulge(cu - bu, cv - bv, SHIFT * share);
    if (rest > 0) {
      this.addBulge(du - cu, dv - cv, SHIFT * rest);
      this.addBulge(au - du, av - dv, SHIFT * rest);
    }
    for (let c = 0, k = at; c < 3; c++, k++) {
      for (let corner = k; corner < at + PANEL.target; corner += 3) values[corner] += shift[c];
      values[k + PANEL.target] = (values[k] + share * values[k + 3] + values[k + 6] + rest * values[k + 9]) / 3;
    }
    values[at + PANEL.elements] = values[at + PANEL.elements + 1] = this.element;
  }
}

export function addLiquidPanels(surface: Surface, onFlatWall: boolean, resolution: Resolution, panels: Panels): void {
  const cutter = new Cutter(surface, onFlatWall, resolution, panels);
  const whole = new Uint8Array(surface.mesh.elementCount);
  for (let element = 0; element < whole.length; element++) {
    const before = panels.count;
    cutter.cut(element);
    if (panels.count > before + 1) continue;
    panels.count = before;
    whole[element] = 1;
  }
  addPairs(surface, whole, panels);
  for (let element = 0; element < whole.length; element++) if (whole[element]) cutter.cut(element);
}

/** The flux per area at each node: a mean over its elements' panels, which start at `first`, that favours the nearest. */
export function fluxAtNodes(surface: Surface, { values }: Panels, first: number, fluxes: Float64Array): Float64Array {
  const { mesh, points } = surface;
  const [flux, weights] = [new Float64Array(mesh.nodeCount), new Float64Array(mesh.nodeCount)];
  const normal = new Float64Array(3);
  let flatArea = 0;
  for (let i = 0; i < fluxes.length; i++) {
    const at = PANEL.length * (first + i);
    const a = at / 3;
    const area =
      (triangleNormal(values, a, a + 1, a + 2, normal) + triangleNormal(values, a, a + 2, a + 3, normal)) / 2;
    flatArea += area;
    for (let k = 0; k < 12; k++) {
      const node = mesh.elements[6 * values[at + PANEL.elements + (k & 1)] + (k >> 1)];
      const away = distance(values, a + PANEL.target / 3, points, node);
      const near = 1 / (away * away + area / 16);
      // On the line the narrowest strip would be all that counts.
      const weight = mesh.onRim[node] ? 1 : near * near;
      flux[node] += weight * fluxes[i];
      weights[node] += weight * area;
    }
  }
  // Flat panels have a few percent less area than the surface that they stand for.
  const share = flatArea / integralsOf(surface).area;
  for (let node = 0; node < flux.length; node++) flux[node] *= share / weights[node];
  const { rim } = mesh;
  for (let i = 0; i < rim.length; i += 3) flux[rim[i + 1]] = (flux[rim[i]] + flux[rim[i + 2]]) / 2;
  return flux;
}
