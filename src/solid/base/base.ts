// The part of a shaped solid that a surface wets, and quadrature over it.

import { grown } from '../../mesh/bounds-tree.js';
import { FRAME_LENGTH, quadrature } from '../../mesh/element.js';
import { framesAt } from '../../mesh/frames.js';
import { columnSums } from '../../mesh/integrals.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, between, cross, inner, lengthOf, minus, type Triple, tripleAt } from '../../mesh/triple.js';
import { type Bounds, boundsOf, enclose } from '../../mesh/vector.js';
import type { Block } from '../block.js';
import { SmoothPart } from '../shapes/mesh-shape.js';
import type { Base } from '../solid.js';
import { sweepChart } from './chart-sweep.js';
import { sweepFacets } from './facet-sweep.js';
import type { Ground } from './ground.js';
import { overStroke, Samples } from './samples.js';
import { isPlate, type Outlines } from './stroke.js';
import { WetProfile } from './wet-profile.js';
import { WetRegion } from './wet-region.js';

export function baseWithin(outlines: Outlines, dimension: 2 | 3, spacing: number): Base {
  const samples = new Samples();
  for (const [face, strokes] of outlines) {
    if (dimension === 2) {
      for (const stroke of strokes) {
        overStroke(face, stroke, spacing, (at) =>
          samples.add(face, Float64Array.of(at[0], 0, at[2], at[5], 0, -at[3]), 1),
        );
      }
    } else if (face.sheet instanceof SmoothPart) sweepFacets(face, face.sheet, strokes, spacing, samples);
    else {
      const chart = face.chartFor(face.sheet.radius < Infinity ? strokes.flatMap(({ start }) => start) : []);
      if (chart) sweepChart(face, chart, strokes, spacing, samples);
    }
  }
  return samples.toBase();
}

/** The angle under which a point sees the closed surface, in whole turns or spheres: 1 inside it, and 0 outside. */
function windingAround(point: Triple, surface: Surface, base: Base): number {
  const { dimension } = surface.mesh.element;
  const { count, places, weights, frames } = quadrature(surface.mesh.element);
  const seen = (at: Triple, vectorArea: Triple): number => {
    const ray = minus(at, point);
    return inner(ray, vectorArea) / lengthOf(ray) ** dimension;
  };
  let angle = 0;
  for (let e = 0; e < surface.mesh.elementCount; e++) {
    framesAt(surface, e, places, frames);
    for (let q = 0, f = 0; q < count; q++, f += FRAME_LENGTH / 3) {
      angle += weights[q] * seen(tripleAt(frames, f), tripleAt(frames, f + 3));
    }
  }
  for (let q = 0; q < base.areas.length; q++) angle += seen(tripleAt(base.points, q), tripleAt(base.vectorAreas, q));
  return angle / (2 * Math.PI * (dimension - 1));
}

/**
 * The same question of a point far from the free surface, or under one so wide that no quadrature would tell. What lies
 * straight above or below it decides, and where only solids do, the height of the nearest node.
 */
function isBeneath(point: Triple, surface: Surface): boolean {
  const { points, mesh } = surface;
  const { nodeCount, dimension } = mesh.element;
  let [least, inside] = [Infinity, false];
  for (let e = 0; e < mesh.elements.length; e += nodeCount) {
    const [a, b, c] = [0, dimension === 3 ? 1 : nodeCount - 1, 2].map((k) =>
      minus(tripleAt(points, mesh.elements[e + k]), point),
    );
    const shares = dimension === 3 ? [cross(b, c)[2], cross(c, a)[2], cross(a, b)[2]] : [b[0], -a[0], 0];
    const shadow = shares[0] + shares[1] + shares[2];
    const height = inner(shares, [a[2], b[2], c[2]]) / shadow;
    if (shares.every((share) => share * shadow >= 0) && Math.abs(height) < least)
      [least, inside] = [Math.abs(height), height * shadow > 0];
  }
  if (least < Infinity) return inside;
  const nodes = Array.from(mesh.onRim, (_, node) => tripleAt(points, node));
  const nearest = nodes.reduce((a, b) => (apart(b, point) < apart(a, point) ? b : a));
  return (nearest[2] - point[2]) * columnSums(surface).shadow > 0;
}

/** Around all that is wet. A hollow face may sag below its outline. */
function boundsOfWet(outlines: Outlines): Bounds[] {
  return Array.from(outlines, ([face, strokes]) =>
    face.sign < 0 && face.sheet.radius < Infinity ? face.bounds : boundsOf(strokes.flatMap(({ start }) => start)),
  );
}

/** One that stands on the wall or hangs from the cover is wet only if that plate's wet part leads to it. */
function isAnchored({ network }: Ground, block: Block, body: Bounds): boolean {
  return network
    .edgesIn(body)
    .some(({ left, right }) => (left.block === block && isPlate(right)) || (right.block === block && isPlate(left)));
}

/** Throws an OpenBaseError where the contact line bounds no part of the solid. */
export function wetPartOf(ground: Ground, surface: Surface): WetRegion | WetProfile {
  const { dimension } = surface.mesh.element;
  const wet = dimension === 3 ? new WetRegion(ground, surface) : new WetProfile(ground, surface);
  // A block that touches no other may lie in the liquid with no contact line on it.
  const { assembly } = ground.network;
  const own = boundsOf(surface.points);
  const box = enclose([own, ...boundsOfWet(wet.outlines)]);
  const within = grown(box, assembly.beside);
  const axes = dimension === 3 ? [0, 1, 2] : [0, 2];
  const isWide = [...wet.outlines.keys()].some(({ virtual }) => virtual);
  let base: Base | undefined;
  const encloses = (outer: Bounds, { low, high }: Bounds): boolean =>
    axes.every((c) => low[c] >= outer.low[c] && high[c] <= outer.high[c]);
  for (const block of assembly.blocksIn(box)) {
    for (const body of block.array.piece.cut || block.array.piece.virtual ? [] : block.bodies) {
      if (!encloses(within, body)) continue;
      const around = grown(body, assembly.beside);
      const faces = block.facesIn(around).filter((face) => encloses(around, face.bounds));
      if (faces.some((face) => wet.outlines.has(face)) || isAnchored(ground, block, body)) continue;
      const middle = between(body.low, body.high);
      if ((isWide || !encloses(grown(own, assembly.beside), body)) && !isBeneath(middle, surface)) continue;
      if (!isWide) base ??= baseWithin(wet.outlines, dimension, Infinity);
      if (!base || windingAround(middle, surface, base) > 0.5) wet.immerse(body, block);
    }
  }
  return wet;
}
