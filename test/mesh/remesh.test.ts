import { expect, test } from 'vitest';
import { needsRemesh, remesh } from '../../src/mesh/edit/remesh.js';
import { findFaults } from '../../src/mesh/edit/sizing.js';
import { volumeOf } from '../../src/mesh/integrals.js';
import { leastJacobian } from '../../src/mesh/normals.js';
import { join } from '../../src/mesh/parts.js';
import { Locator } from '../../src/mesh/proximity.js';
import { isRightWayOut, isSound } from '../../src/mesh/soundness.js';
import { expectOriented, pointOf } from './edits.js';
import { evenSizing, hemisphere, mapped, seeded, slipped } from './shapes.js';

const graded = (onRim) => ({ longest: 0.4, longestOnRim: () => onRim, shortest: onRim / 2, turn: 0.5 });

/** Those that are not nodes of the old surface, bit for bit. */
function newNodes(surface, old) {
  const nodesOf = ({ mesh }) => [...Array(mesh.nodeCount).keys()];
  const known = new Set(nodesOf(old).map((node) => String(pointOf(old, node))));
  return nodesOf(surface).filter((node) => !known.has(String(pointOf(surface, node))));
}

const expectOrientedDisc = (surface) => expect(expectOriented(surface)).toBe(1);

test.each([1, 2, 3, 4])('slips of a fine line, remeshed, leave a sound, oriented mesh: seed %i', (seed) => {
  const random = seeded(seed);
  const sizing = graded(0.04);
  const height = 0.4 + random();
  let surface = remesh(
    mapped(hemisphere(0.3), (x, y, z) => [x, y, height * z]),
    sizing,
  );
  for (let step = 0; step < 25; step++) {
    const old = slipped(surface, random, 0.04);
    surface = remesh(old, sizing);
    expectOrientedDisc(surface);
    expect(isSound(surface)).toBe(true);
    expect(leastJacobian(surface)).toBeGreaterThan(0.25);
    expect(needsRemesh(surface, sizing)).toBe(false);
    expect(volumeOf(surface) / volumeOf(old)).toBeCloseTo(1, 3);
    expect(newNodes(surface, old).length).toBeLessThan(0.3 * surface.mesh.nodeCount);
  }
});

test('a finer size in one place changes no node far from it, and a mesh in order is left as it is', () => {
  const old = remesh(hemisphere(0.1), evenSizing(0.1));
  expect(remesh(old, evenSizing(0.1)) === old).toBe(true);
  const sizing = { ...evenSizing(0.1), longestOnRim: (x) => (x > 0.97 ? 0.02 : 0.1) };
  const surface = remesh(old, sizing);
  const faultsOf = (each) => findFaults(each, sizing, { walled: true }, false).faults;
  expect([faultsOf(old) > 0, faultsOf(surface)]).toEqual([true, 0]);
  const fresh = newNodes(surface, old);
  expect(fresh.length).toBeGreaterThan(100);
  const locator = new Locator(old);
  for (const node of fresh) {
    const [x, y, z] = pointOf(surface, node);
    expect(x).toBeGreaterThan(0.7);
    expect(Math.abs(locator.signedDistance(x, y, z, 1))).toBeLessThan(1e-5);
  }
});

test('the corners of a square contact line stay nodes through refining and coarsening', () => {
  const squared = (x, y, z) => {
    const stretch = 1 + (1 - z) ** 2 * (Math.hypot(x, y) / (Math.abs(x) + Math.abs(y) || 1) - 1);
    return [stretch * x, stretch * y, z];
  };
  // Its rim has nodes on the axes.
  let surface = mapped(hemisphere(0.2), squared);
  const corners = () =>
    surface.mesh.rim.filter((node, i) => i % 3 === 0 && Math.hypot(...pointOf(surface, node)) > 0.9999);
  expect(corners()).toHaveLength(4);
  for (const edge of [0.03, 0.2, 0.07, 0.25]) {
    surface = remesh(surface, graded(edge));
    expect(corners()).toHaveLength(4);
  }
});

test('a rim off the plane stays on its curve, corners between faces stay, and the solid places the new ones', () => {
  const wavy = (x, y) => 0.2 * x * y - 0.5;
  const old = mapped(hemisphere(0.1), (x, y, z) => [x, y, z + wavy(x, y)]);
  const { rim, nodeCount } = old.mesh;
  // Three faces hold the edges 3, 4 to 19, and the rest.
  const faces = new Uint16Array(4 * nodeCount);
  const faceOf = (edge) => (edge === 3 ? 1 : edge >= 4 && edge < 20 ? 2 : 3);
  for (let edge = 0; 3 * edge < rim.length; edge++) {
    faces[4 * rim[3 * edge + 1]] = faceOf(edge);
    faces.set([...new Set([faceOf(edge - 1), faceOf(edge)])].sort(), 4 * rim[3 * edge]);
  }
  const place = (point, [face]) => {
    if (face === 0) return;
    expect(point[2]).toBeCloseTo(wavy(point[0], point[1]), 3);
    point[2] = wavy(point[0], point[1]);
  };
  for (const edge of [0.03, 0.35]) {
    const surface = remesh(old, graded(edge), { faces, place });
    expect(isRightWayOut(surface)).toBe(true);
    const corners = [...surface.mesh.rim].filter((_, i) => i % 3 === 0).map((node) => pointOf(surface, node));
    for (const kept of [3, 4, 20]) expect(corners).toContainEqual(pointOf(old, rim[3 * kept]));
    for (const node of surface.mesh.rim) {
      const [x, y, z] = pointOf(surface, node);
      expect(z).toBeCloseTo(wavy(x, y), 14);
    }
  }
});

test('several curves keep their ends, at any height', () => {
  const old = join([0, 3, 6].map((x) => mapped(hemisphere(0.3, 2, x), (x, y, z) => [x, y, z + 0.1 * x])));
  const surface = remesh(old, evenSizing(0.1));
  const ends = (of) => [...of.mesh.rim].filter((_, i) => i % 3 === 0);
  expect(ends(surface).map((node) => pointOf(surface, node))).toEqual(ends(old).map((node) => pointOf(old, node)));
  expect(surface.mesh.elementCount).toBeGreaterThan(2 * old.mesh.elementCount);
  const locator = new Locator(old);
  for (const node of newNodes(surface, old))
    expect(Math.abs(locator.signedDistance(...pointOf(surface, node), 1))).toBeLessThan(1e-6);
});

test.each([0.3, 1])('a cap of height %f whose contact line has crossed itself comes back sound', (height) => {
  const cap = remesh(
    mapped(hemisphere(0.3), (x, y, z) => [x, y, height * z]),
    graded(0.1),
  );
  const { rim } = cap.mesh;
  const random = seeded(5);
  for (let trial = 0; trial < 10; trial++) {
    const tangled = { mesh: cap.mesh, points: cap.points.slice() };
    for (let i = 0; i < 6; i++) {
      const node = rim[Math.floor(random() * rim.length)];
      for (let c = 0; c < 2; c++) tangled.points[3 * node + c] += 0.3 * (random() - 0.5);
    }
    expect(isSound(tangled)).toBe(false);
    const surface = remesh(tangled, graded(0.1));
    expect(isSound(surface)).toBe(true);
    expect(needsRemesh(surface, graded(0.1))).toBe(false);
    expectOrientedDisc(surface);
    expect(volumeOf(surface) / volumeOf(cap)).toBeCloseTo(1, 2);
  }
});

test.each([Number.NaN, Infinity])('a surface whose points are %f stays unsound', (value) => {
  const broken = mapped(hemisphere(0.3), () => [value, value, value]);
  expect(isSound(remesh(broken, graded(0.1)))).toBe(false);
});
