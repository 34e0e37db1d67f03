import { expect, test } from 'vitest';
import { Edge } from '../../src/solid/edge.js';
import { cubics } from '../../src/solid/shapes/curves.js';

test('the nearest place of an edge may lie on a long segment, far from every knot', () => {
  const pieces = [
    [
      [-12, 0, 0],
      [16, 0, 0],
      [4, 0, 0],
      [16, 0, 0],
    ],
    [
      [4, 0, 0],
      [2, 0, 0],
      [4, 1, 0],
      [-2, 0, 0],
    ],
    [
      [4, 1, 0],
      [-4, 0, 0],
      [0, 1, 0],
      [-4, 0, 0],
    ],
  ];
  const edge = new Edge(cubics(pieces, false), 0, 3, null, null);
  expect(edge.nearest(-1, 0.1, 0)).toBeCloseTo(0.1, 12);
  expect(edge.found[0]).toBeCloseTo(-1, 9);
});
