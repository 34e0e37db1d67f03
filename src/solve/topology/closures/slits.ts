// Places where a 3D contact line is about to cross itself.

import type { Surface } from '../../../mesh/mesh.js';
import type { Triple } from '../../../mesh/triple.js';
import { apart, inner, minus, plus, tripleAt } from '../../../mesh/triple.js';
import { distance, dot } from '../../../mesh/vector.js';
import type { Solid } from '../../../solid/solid.js';
import { facesNear } from '../../../solid/tracks.js';
import { type Closure, chordOf, pointAt } from './closure.js';
import { outwardAt } from './lines.js';

/** As a part of the gap at which a neck closes. */
const SLIT = 0.35;

function nearestBetween(from: Triple, to: Triple, at: Triple): Triple {
  const side = minus(to, from);
  return plus(from, side, Math.max(0, Math.min(1, inner(minus(at, from), side) / inner(side, side))));
}

/** Where a 3D line comes nearest to crossing itself, for the way round that it takes. */
export function tightestTurnOf({ points, mesh: { rim, loopStarts } }: Surface): Triple {
  const nodeAt = (place: number): number => rim[place + (place >> 1)];
  const places = (2 * rim.length) / 3;
  const [along, nexts] = [new Float64Array(places + 1), new Int32Array(places).map((_, place) => place + 1)];
  const loops = new Int32Array(places);
  for (let loop = 1; loop < loopStarts.length; loop++) {
    nexts[2 * loopStarts[loop] - 1] = 2 * loopStarts[loop - 1];
    loops.fill(loop, 2 * loopStarts[loop - 1], 2 * loopStarts[loop]);
  }
  for (let i = 0; i < places; i++) along[i + 1] = along[i] + distance(points, nodeAt(i), points, nodeAt(nexts[i]));
  let [least, tightest] = [Infinity, tripleAt(points, rim[0])];
  for (let j = 0; j < places; j++) {
    const [from, to] = [tripleAt(points, nodeAt(j)), tripleAt(points, nodeAt(nexts[j]))];
    const [length, perimeter] = [
      along[j + 1] - along[j],
      along[2 * loopStarts[loops[j]]] - along[2 * loopStarts[loops[j] - 1]],
    ];
    for (let i = 0; i < places; i++) {
      if (i === j || i === nexts[j] || distance(points, nodeAt(i), from, 0) > 3 * length) continue;
      const at = tripleAt(points, nodeAt(i));
      const foot = nearestBetween(from, to, at);
      const way = Math.abs(along[i] - along[j] - apart(from, foot));
      const tightness =
        apart(at, foot) / Math.min(4 * length, loops[i] === loops[j] ? Math.min(way, perimeter - way) : Infinity);
      if (tightness < least) [least, tightest] = [tightness, at];
    }
  }
  return tightest;
}

/**
 * Slits of a 3D line on a shaped solid: from a tip on, its two sides run together on one face for longer than `gap`. They
 * would cross sooner than the tip draws back.
 */
export function slitsOf(
  { points, mesh: { rim, loopStarts, element } }: Surface,
  solid: Solid | null,
  gap: number,
): Closure[] {
  const slits: Closure[] = [];
  for (let loop = 1; solid?.flatWall === null && element.dimension === 3 && loop < loopStarts.length; loop++) {
    const [first, count] = [2 * loopStarts[loop - 1], 2 * (loopStarts[loop] - loopStarts[loop - 1])];
    const nodeAt = (turn: number): number => {
      const place = first + ((turn + count) % count);
      return rim[place + (place >> 1)];
    };
    const between = (i: number, j: number): number => distance(points, nodeAt(i), points, nodeAt(j));
    const widthAt = (i: number, j: number, step: number): number => {
      const [at, from, to] = [i, j, j + step].map((turn) => tripleAt(points, nodeAt(turn)));
      return apart(at, nearestBetween(from, to, at));
    };
    for (let tip = 0; tip < count; tip += 2) {
      if (between(tip - 1, tip + 1) > Math.max(between(tip - 1, tip), between(tip, tip + 1))) continue;
      let [back, ahead, width] = [tip, tip, 0];
      while (ahead - back < count - 1) {
        const goesAhead = between(tip, ahead + 1) < between(tip, back - 1);
        const across = goesAhead ? widthAt(ahead + 1, back, -1) : widthAt(back - 1, ahead, 1);
        if (across > SLIT * gap) break;
        width = Math.max(width, across);
        if (goesAhead) ahead++;
        else back--;
      }
      if (Math.max(between(tip, ahead), between(tip, back)) < gap) continue;
      const [own, theirs] = [tip - 1, tip + 1].map((turn) => facesNear(solid, ...tripleAt(points, nodeAt(turn)), gap));
      if (!own.some((face) => theirs.includes(face)) || (own.length > 1 && theirs.length > 1)) continue;
      const nodes = Array.from({ length: ahead - back + 1 }, (_, i) => nodeAt(back + i));
      const ends: Closure['ends'] = [pointAt(points, nodeAt(tip)), pointAt(points, nodeAt(tip))];
      const heading = chordOf([ends[0], pointAt(points, nodeAt(tip + 1))]);
      const liquid =
        dot(outwardAt(solid, ends[0], heading), 0, chordOf([ends[0], pointAt(points, nodeAt(tip - 1))]), 0) < 0;
      slits.push({ kind: 'slit', liquid, width, ends, nodes });
    }
  }
  return slits;
}
