// Curved panels on the parts of a 2D skin that are outside a solid, with their ends on the solid.

import { CURVE_PANEL } from '../../mesh/edit/remesh-panels.js';
import { join, split } from '../../mesh/parts.js';
import { fromChain, type Surface } from '../../mesh/surface.js';
import { apart, between, type Triple, tripleAt } from '../../mesh/triple.js';
import { each, type Work } from '../../numerics/work.js';
import type { Fineness, Fit } from './fitter.js';
import type { Shore } from './shore.js';
import { onto } from './skin.js';

/** Points of the polygon that stands for the curve, to each panel or grain of the solid. */
const SAMPLES = 8;
const FEWEST_PANELS = 6;
const HALVINGS = 30;

/** The nodes of a connected curve in order. A closed one repeats its first. */
function inOrder({ mesh: { elements, element, rim }, points }: Surface): Triple[] {
  const onward = new Map<number, number>();
  for (const [i, node] of elements.entries()) if ((i + 1) % element.nodeCount > 0) onward.set(node, elements[i + 1]);
  const nodes = [rim.length > 0 ? rim[rim[2] < 0 ? 0 : 3] : elements[0]];
  while (nodes.length <= onward.size) nodes.push(onward.get(nodes[nodes.length - 1]) ?? 0);
  return nodes.map((node) => tripleAt(points, node));
}

/** The runs of a polygon that are outside the solid, each with its ends on the solid, or closed. */
function arcsOf(polygon: readonly Triple[], shore: Shore, length: number): Triple[][] {
  const outside = polygon.map((point) => shore.clearance(point) > 0);
  const crossing = (from: number, to: number): Triple => {
    let [free, touching] = [polygon[from], polygon[to] ?? polygon[from]];
    for (let k = 0; k < HALVINGS; k++) {
      if (shore.clearance(between(free, touching)) > 0) free = between(free, touching);
      else touching = between(free, touching);
    }
    return shore.anchorNear(free, length).point;
  };
  const arcs: Triple[][] = [];
  for (const [i, point] of polygon.entries()) {
    if (!outside[i]) continue;
    if (!outside[i - 1]) arcs.push([crossing(i, i - 1)]);
    arcs[arcs.length - 1].push(point);
    if (!outside[i + 1]) arcs[arcs.length - 1].push(crossing(i, i + 1));
  }
  if (!outside[0] || apart(polygon[0], polygon[polygon.length - 1]) > 0) return arcs;
  const [first, ...others] = arcs;
  const last = others.pop();
  return last ? [...others, [...last.slice(0, -2), ...first.slice(1)]] : [first.slice(1, -1)];
}

function panelsAlong(arc: readonly Triple[], shore: Shore, { sizeAt, shortest, turn }: Fineness): Surface {
  const closed = apart(arc[0], arc[arc.length - 1]) === 0;
  const normals = arc.map((point) => shore.skin(point).normal);
  const [lengths, counts] = [[0], [0]];
  for (let i = 1; i < arc.length; i++) {
    const length = apart(arc[i - 1], arc[i]);
    const turns = Math.min(apart(normals[i - 1], normals[i]) / turn, (2 * length) / shortest);
    lengths.push(lengths[i - 1] + length);
    counts.push(counts[i - 1] + Math.max(length / sizeAt(arc[i], false), turns));
  }
  const locate = (table: readonly number[], value: number): [index: number, share: number] => {
    const i = Math.min(
      table.findLastIndex((entry) => entry <= value),
      table.length - 2,
    );
    return [i, (value - table[i]) / (table[i + 1] - table[i]) || 0];
  };
  const total = counts[counts.length - 1];
  const panels = Math.max(FEWEST_PANELS, Math.round(total));
  const ends = Array.from({ length: panels + 1 }, (_, k) => {
    const [i, share] = locate(counts, (total * k) / panels);
    return lengths[i] + share * (lengths[i + 1] - lengths[i]);
  });
  const nodes = ends.slice(1).flatMap((end, k) =>
    CURVE_PANEL.nodes.slice(0, -1).map(([u]) => {
      const [i, share] = locate(lengths, ends[k] + u * (end - ends[k]));
      return onto(shore.skin, between(arc[i], arc[i + 1], share), (end - ends[k]) / 50).point;
    }),
  );
  return fromChain(
    CURVE_PANEL,
    Float64Array.from((closed ? nodes : [arc[0], ...nodes.slice(1), arc[arc.length - 1]]).flat()),
    closed,
  );
}

/** `rough` gives the topology and a first place for the nodes. Each call of the result is a try, which may fold. */
export function fitPanels(rough: Surface, shore: Shore, fineness: Fineness): () => Work<Fit> {
  const stepAt = (point: Triple): number => Math.min(fineness.shortest, fineness.grainAt(point)) / SAMPLES;
  return function* () {
    const curves: Surface[] = [];
    for (const part of split(rough)) {
      const nodes = inOrder(part).map((point) => onto(shore.skin, point, fineness.shortest).point);
      const polygon = [nodes[0]];
      yield* each(nodes.slice(1).entries(), ([i, next]) => {
        const length = apart(nodes[i], next);
        const pieces = Math.ceil(length / stepAt(next)) || 1;
        for (let k = 1; k <= pieces; k++) {
          const last = polygon[polygon.length - 1];
          const point = k < pieces ? onto(shore.skin, between(nodes[i], next, k / pieces), length / 4).point : next;
          const gap = shore.clearance(last) < 0 && shore.clearance(point) < 0 && shore.gapBetween(last, point);
          polygon.push(...(gap ? [gap] : []), point);
        }
      });
      for (const arc of arcsOf(polygon, shore, stepAt(polygon[0]) * SAMPLES)) {
        // A short arc is a crumb of the cut, unless it spans a gap.
        const length = apart(arc[0], arc[arc.length - 1]);
        if (arc.length > 4 || !shore.hasRoom(arc[0], length)) curves.push(panelsAlong(arc, shore, fineness));
      }
    }
    return { surface: curves.length > 0 ? join(curves) : null, faults: [] };
  };
}
