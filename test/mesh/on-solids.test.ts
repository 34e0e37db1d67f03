// The mesh editor on shaped solids. Each kind of edit is provoked, recognised in the result, and must leave all as it was.

import { beforeAll, describe, expect, test } from 'vitest';
import { leastJacobian } from '../../src/mesh/normals.js';
import { Projector } from '../../src/mesh/projector.js';
import { Locator } from '../../src/mesh/proximity.js';
import { remeshedOn } from '../../src/solve/contact/remeshing.js';
import { EDGED, liquidOf, SMOOTH } from '../solid/grounds.js';
import { apart, editsBetween, expectOriented, pointOf } from './edits.js';
import { evenSizing } from './shapes.js';

const EDGE = 0.06;
/** Of the drops, roughly. */
const SIZE = 0.25;

const nodesOf = ({ mesh }) => [...Array(mesh.nodeCount).keys()];
const lineOf = (surface) =>
  nodesOf(surface).flatMap((node) => (surface.mesh.onRim[node] ? [pointOf(surface, node)] : []));

/** The same shape and line, with the other nodes slid around an axis by an angle that grows away from the line. */
function twisted(surface, axis) {
  const [line, projector] = [lineOf(surface), new Projector(surface)];
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const points = surface.points.slice();
  const middle = [0, 1, 2].map((c) => line.reduce((sum, point) => sum + point[c], 0) / line.length);
  for (const node of nodesOf(surface).filter((each) => !surface.mesh.onRim[each])) {
    const at = pointOf(surface, node);
    const angle = (0.8 * Math.min(...line.map((point) => apart(point, at)))) / SIZE;
    const [p, q] = [at[u] - middle[u], at[v] - middle[v]];
    at[u] = middle[u] + p * Math.cos(angle) - q * Math.sin(angle);
    at[v] = middle[v] + p * Math.sin(angle) + q * Math.cos(angle);
    projector.onto(...at, projector.elementAt(node));
    points.set(projector.at.subarray(0, 3), 3 * node);
  }
  return { mesh: surface.mesh, points };
}

/** The length of the line that lies along the solid's edges, and the points at which it leaves or crosses them. */
function heldPartOf(surface, offEdge) {
  const { rim } = surface.mesh;
  const isHeld = (point) => offEdge(...point) < 1e-12;
  const ends = new Set();
  let length = 0;
  for (let i = 0; i < rim.length; i += 3) {
    const [start, middle, end] = [0, 1, 2].map((place) => pointOf(surface, rim[i + place]));
    if ([start, middle, end].every(isHeld)) length += apart(start, middle) + apart(middle, end);
    else for (const point of [start, end].filter(isHeld)) ends.add(String(point));
  }
  return { length, ends: [...ends].sort() };
}

describe.each(Object.entries({ ...SMOOTH, ...EDGED }))(
  'on %s',
  (_, { scene, distance, offEdge = undefined, axis = 2 }) => {
    let [old, edited] = [];
    beforeAll(async () => {
      const { surface, problem } = await liquidOf(scene, true);
      edited = (from, edge) => remeshedOn(from, evenSizing(edge), problem.solid, SIZE);
      old = edited(surface, EDGE);
    });

    /** Remeshes, checks all that must be kept, and returns the edits that can be seen. */
    function editsOf(from, edge, within) {
      const surface = edited(from, edge);
      expect([expectOriented(surface), surface.mesh.loopStarts.length]).toEqual([
        expectOriented(old),
        old.mesh.loopStarts.length,
      ]);
      expect(leastJacobian(surface)).toBeGreaterThan(0.25);
      const locator = new Locator(old);
      const astray = nodesOf(surface).filter((node) => {
        const point = pointOf(surface, node);
        const isPlaced = surface.mesh.onRim[node] ? Math.abs(distance(...point)) < 1e-12 : distance(...point) > 0;
        return !(isPlaced && Math.abs(locator.signedDistance(...point, 1)) < within * SIZE);
      });
      expect(astray).toEqual([]);
      if (offEdge) {
        const [before, after] = [heldPartOf(old, offEdge), heldPartOf(surface, offEdge)];
        expect(before.length + before.ends.length).toBeGreaterThan(0);
        expect(after.ends).toEqual(before.ends);
        expect(Math.abs(after.length - before.length)).toBeLessThanOrEqual(0.01 * before.length);
      }
      return editsBetween(from, surface);
    }

    test('splits keep the mesh sound, on the solid, and its held line in place', () => {
      const { splits, lineSplits } = editsOf(old, EDGE / 2, 0.004);
      expect(Math.min(splits, lineSplits)).toBeGreaterThan(5);
    });

    test('so do collapses', () => {
      const { collapses, lineCollapses } = editsOf(old, 2 * EDGE, 0.004);
      expect(Math.min(collapses, lineCollapses)).toBeGreaterThan(5);
    });

    test('so do flips and smoothing', () => {
      // The twist itself puts the patches off the old surface.
      const { flips, moves } = editsOf(twisted(old, axis), EDGE, 0.01);
      expect(Math.min(flips, moves)).toBeGreaterThan(0);
    });
  },
);
