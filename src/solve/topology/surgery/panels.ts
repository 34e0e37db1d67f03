// Surgery on 2D curves.

import type { Element } from '../../../mesh/element.js';
import { makeSurface, type Surface } from '../../../mesh/surface.js';
import { distance } from '../../../mesh/vector.js';
import { pointAt } from '../closures/closure.js';
import { blend, COLLAPSE_BELOW, type Editable, flood, meanOf, place, SPLIT_ABOVE, spacingAt } from './editable.js';
import type { Footing } from './footing.js';

export class Panels implements Editable {
  readonly points: number[];
  readonly onRim: boolean[];
  readonly loose = new Map<number, number>();
  private readonly next = new Map<number, number>();
  private readonly previous = new Map<number, number>();
  /** All nodes of the old panel that starts at a vertex. */
  private readonly nodes = new Map<number, number[]>();
  private readonly owners: Int32Array;
  private readonly element: Element;

  constructor(
    { mesh, points }: Surface,
    private readonly footing: Footing,
  ) {
    this.points = Array.from(points);
    this.onRim = Array.from(mesh.onRim, Boolean);
    this.element = mesh.element;
    this.owners = new Int32Array(mesh.nodeCount).map((_, node) => node);
    for (let e = 0; e < mesh.elements.length; e += mesh.element.nodeCount) {
      const nodes = Array.from(mesh.elements.subarray(e, e + mesh.element.nodeCount));
      for (const node of nodes.slice(1, -1)) this.owners[node] = nodes[0];
      this.setPanel(nodes);
    }
  }

  neighbours(vertex: number): number[] {
    return [this.previous.get(vertex), this.next.get(vertex)].filter((other) => other !== undefined);
  }

  alongRim(): number[] {
    return [];
  }

  cornerNear(node: number): number {
    return this.owners[node];
  }

  bisect(a: number, b: number): void {
    const start = this.next.get(a) === b ? a : this.next.get(b) === a ? b : -1;
    if (start < 0) return;
    const old = this.panelFrom(start);
    const shapes = new Float64Array(3 * old.length);
    const nodeAt = (u: number): number => {
      this.element.shape(u, 0, shapes, 0);
      return this.add(
        blend(
          this.points,
          old,
          old.map((_, i) => shapes[3 * i]),
        ),
      );
    };
    const middle = nodeAt(0.5);
    this.setPanel([start, ...this.innerPlaces().map((u) => nodeAt(u / 2)), middle]);
    this.setPanel([middle, ...this.innerPlaces().map((u) => nodeAt((1 + u) / 2)), old[old.length - 1]]);
  }

  reconnect(cut: ReadonlySet<number>): number[] | null {
    const widened = new Set([...cut].flatMap((vertex) => [vertex, ...this.neighbours(vertex)]));
    // Where a run reaches the solid, its end there stands in for the piece of curve that it lacks.
    const runs = this.runsOf(widened).filter((run) => this.previous.get(run[0]) !== run[run.length - 1]);
    if (runs.length > 2) return null;
    const ends = runs.map((run) => [run[0], run[run.length - 1]]);
    const spacing = Math.min(...ends.flat().map((vertex) => spacingAt(this, vertex)));
    this.unlink(widened);
    const links = ends
      .map(([tail], i) => [tail, ends[(i + 1) % ends.length][1]])
      .filter(([tail, head]) => !(this.onRim[tail] && this.onRim[head]));
    for (const [tail, head] of links) this.link(tail, head);
    for (const vertex of links.flat()) this.loose.set(vertex, spacing);
    return links.flat();
  }

  open(sunk: ReadonlySet<number>): number[] {
    if (sunk.size < 2) return [];
    this.unlink(sunk);
    const ends = [...sunk].filter((vertex) => this.neighbours(vertex).length > 0);
    for (const vertex of ends) this.loose.set(vertex, spacingAt(this, vertex));
    return ends;
  }

  tidy(): void {
    const { loose, points } = this;
    for (const [a, size] of [...loose]) {
      const b = this.next.get(a);
      if (b === undefined || !loose.has(b)) continue;
      const stretch = distance(points, a, points, b) / size;
      const after = this.next.get(b);
      if (stretch > SPLIT_ABOVE) {
        const middle = this.add(meanOf(points, [a, b]));
        loose.set(middle, size);
        this.link(a, middle);
        this.link(middle, b);
      } else if (stretch < COLLAPSE_BELOW && after !== undefined && after !== a) {
        this.unlink(new Set([a, b, after]));
        this.link(a, after);
        loose.delete(b);
      }
    }
  }

  conform(): void {}

  toSurface(): Surface {
    for (const vertex of this.loose.keys())
      for (const end of [vertex, this.previous.get(vertex) ?? -1]) this.nodes.delete(end);
    const numbers = new Map<number, number>();
    const elements = [...this.next.keys()].flatMap((start) => this.panelFrom(start));
    for (const node of elements) numbers.set(node, numbers.get(node) ?? numbers.size);
    return makeSurface(
      this.element,
      Int32Array.from(elements, (node) => numbers.get(node) ?? 0),
      Float64Array.from([...numbers.keys()].flatMap((node) => pointAt(this.points, node))),
    );
  }

  private add(at: number[]): number {
    place(this.points, this.onRim.length, at);
    return this.onRim.push(false) - 1;
  }

  private innerPlaces(): number[] {
    return this.element.nodes.slice(1, -1).map(([u]) => u);
  }

  private link(a: number, b: number): void {
    this.next.set(a, b);
    this.previous.set(b, a);
    this.nodes.delete(a);
  }

  private setPanel(nodes: number[]): void {
    this.link(nodes[0], nodes[nodes.length - 1]);
    this.nodes.set(nodes[0], nodes);
  }

  /** Removes the panels among the vertices. */
  private unlink(vertices: ReadonlySet<number>): void {
    for (const a of vertices) {
      const b = this.next.get(a);
      if (b === undefined || !vertices.has(b)) continue;
      this.next.delete(a);
      this.previous.delete(b);
    }
  }

  /** The vertices in connected runs, each in the curve's order. A whole closed curve is no run. */
  private runsOf(vertices: ReadonlySet<number>): number[][] {
    const starts = [...vertices].filter((vertex) => !vertices.has(this.previous.get(vertex) ?? -1));
    return starts.map((start) => [...flood(this, [start], (vertex) => vertices.has(vertex))]);
  }

  /** The unit tangent at a vertex, from the chords on either side. */
  private tangentAt(vertex: number): number[] {
    const [before, after] = [this.previous.get(vertex) ?? vertex, this.next.get(vertex) ?? vertex];
    const [p, q] = [before, after].map(
      (other) => 1 / (distance(this.points, vertex, this.points, other) ** 2 || Infinity),
    );
    const tangent = blend(this.points, [before, vertex, after], [-p, p - q, q]);
    return tangent.map((value) => value / Math.hypot(...tangent));
  }

  /** The old panel, or else a cubic that meets its neighbours smoothly. */
  private panelFrom(a: number): number[] {
    const known = this.nodes.get(a);
    if (known) return known;
    const { points, footing } = this;
    const b = this.next.get(a) ?? a;
    const length = distance(points, a, points, b);
    const [from, to] = [this.tangentAt(a), this.tangentAt(b)];
    const [low, high] = [a, b].map((end) => footing.height(pointAt(points, end)));
    const inner = this.innerPlaces().map((u) => {
      const v = 1 - u;
      const at = blend(points, [a, b], [v * v * (1 + 2 * u), u * u * (1 + 2 * v)]);
      const curved = at.map((value, c) => value + length * u * v * (v * from[c] - u * to[c]));
      return this.add(footing.lifted(curved, low === Infinity ? 0 : (v * low + u * high) / 2));
    });
    return [a, ...inner, b];
  }
}
