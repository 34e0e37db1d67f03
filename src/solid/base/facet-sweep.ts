// Quadrature inside an outline on a smooth part of a mesh, which has no chart. A path along the mesh's own edges
// shadows the outline. It encloses whole patches, and fans that are projected onto the face fill the strip between.

import { apart, between, cross, inner, minus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { dot } from '../../mesh/vector.js';
import type { Rule } from '../../numerics/gauss.js';
import type { BlockFace } from '../block.js';
import type { SmoothPart } from '../shapes/mesh-shape.js';
import { PROBE_LENGTH } from '../solid.js';
import { FINE, PLAIN, type Samples } from './samples.js';
import { type Stroke, strokeOf } from './stroke.js';

/** In the face's radii. Fans this narrow stay close to it. */
const LONGEST_STROKE = 0.3;

const probe = new Float64Array(PROBE_LENGTH);
const station = new Float64Array(6);

function addFan(
  face: BlockFace,
  apex: Triple,
  { curve, from, to, start }: Stroke,
  rule: Rule,
  spacing: number,
  samples: Samples,
): void {
  const pieces = Math.ceil(apart(apex, start) / (2 * spacing)) || 1;
  for (let q = 0; q < rule.nodes.length; q++) {
    curve.at(from + rule.nodes[q] * (to - from), station);
    const swept = cross(minus(station, apex), tripleAt(station, 1));
    for (let k = 0; k < 2 * pieces; k++) {
      const share = ((k >> 1) + PLAIN.nodes[k & 1]) / pieces;
      const distance = face.project(...between(apex, station, share), probe);
      const gauss = probe[6] * probe[7] + probe[7] * probe[8] + probe[8] * probe[6] - dot(probe, 3, probe, 3);
      const widening = 1 + distance * (probe[6] + probe[7] + probe[8] + distance * gauss);
      const weight = (rule.weights[q] * (to - from) * share * PLAIN.weights[k & 1]) / pieces;
      samples.add(face, probe, (weight * inner(swept, tripleAt(probe, 1))) / widening);
    }
  }
}

export function sweepFacets(
  face: BlockFace,
  part: SmoothPart,
  strokes: readonly Stroke[],
  spacing: number,
  samples: Samples,
): void {
  const { mesh } = part;
  const { block } = face;
  const known: { point: Triple; vertex: number }[] = [];
  /** Strokes that meet must agree on the vertex, though rounding may part their ends. */
  const vertexNear = (point: Triple): number => {
    const same = known.findLast((end) => apart(end.point, point) < 1e-4 * part.radius);
    if (same) return same.vertex;
    known.push({ point, vertex: mesh.vertexNear(block.ownPoint(point), part.index) });
    return known[known.length - 1].vertex;
  };
  const passes = new Map<number, number>();
  const before = samples.area;
  for (const whole of strokes) {
    const pieces = Math.ceil(apart(whole.start, whole.end) / Math.min(LONGEST_STROKE * part.radius, 4 * spacing)) || 1;
    const range = (whole.to - whole.from) / pieces;
    for (let piece = 0; piece < pieces; piece++) {
      const stroke = strokeOf(whole.curve, whole.from + piece * range, whole.from + (piece + 1) * range);
      const [first, last] = [vertexNear(stroke.start), vertexNear(stroke.end)];
      const apex = block.placed(tripleAt(mesh.points, first));
      const path = mesh.pathBetween(first, last, part.index);
      for (const side of path) {
        passes.set(side, (passes.get(side) ?? 0) + face.sign);
        passes.set(mesh.twins[side], (passes.get(mesh.twins[side]) ?? 0) - face.sign);
      }
      // A whole side of the face's border is its own shadow.
      const ends = [apex, block.placed(tripleAt(mesh.points, last))];
      const gap = apart(ends[0], stroke.start) + apart(ends[1], stroke.end);
      if (whole.node < 0 && path.length === 1 && gap < 1e-9 * part.radius) continue;
      addFan(face, apex, stroke, FINE, spacing, samples);
      for (const side of path)
        addFan(
          face,
          stroke.end,
          strokeOf(block.curveOf(mesh.curveAlong([side], false)), 1, 0),
          PLAIN,
          spacing,
          samples,
        );
    }
  }

  const counts = mesh.timesEnclosed(part.index, passes);
  let offset = 0;
  if (part.closed) {
    // The counts are then known up to a constant, which must make the wet area a share of the whole.
    const rough = part.triangles.reduce((sum, t) => sum + (counts.get(t) ?? 0) * mesh.areas[t], samples.area - before);
    offset = 1 - Math.ceil(rough / part.triangles.reduce((sum, t) => sum + mesh.areas[t], 0));
  }
  for (const [triangle, count] of counts) {
    if (count + offset === 0) continue;
    mesh.overPatch(triangle, spacing, (at, weight) => {
      station.set(tripleAt(at));
      station.set(times(tripleAt(at, 3), face.sign), 3);
      block.motion?.station(station);
      samples.add(face, station, (count + offset) * weight);
    });
  }
}
