// What can be told of a remeshing from its result alone.

import { expect } from 'vitest';

export const pointOf = ({ points }, node) => [...points.subarray(3 * node, 3 * node + 3)];
export const apart = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);

/** Each patch's sides, by "start,end". */
function sidesOf({ mesh: { elements } }) {
  const sides = new Map();
  for (let e = 0; e < elements.length; e += 6) {
    for (let i = 0; i < 3; i++) {
      const [start, end, apex] = [0, 1, 2].map((k) => elements[e + ((i + k) % 3)]);
      sides.set(`${start},${end}`, { start, end, apex, middle: elements[e + 3 + i] });
    }
  }
  return sides;
}

/** Each edge is used once in each direction with one middle node, but for the rim's. Returns the Euler characteristic. */
export function expectOriented(surface) {
  const { elements, rim, nodeCount, elementCount } = surface.mesh;
  const sides = sidesOf(surface);
  for (let i = 0; i < rim.length; i += 3)
    sides.set(`${rim[i + 2]},${rim[i]}`, { start: rim[i + 2], end: rim[i], middle: rim[i + 1] });
  expect(sides.size).toBe(3 * elementCount + rim.length / 3);
  expect([...sides.values()].every(({ start, end, middle }) => sides.get(`${end},${start}`)?.middle === middle)).toBe(
    true,
  );
  expect(new Set(elements).size).toBe(nodeCount);
  const edges = sides.size / 2;
  return nodeCount - edges - edges + elementCount;
}

/** A corner is taken for an old node if it lies within this part of the old edges there. */
const NEAR = 0.25;

/** How often each kind of edit can be recognised. Those that later edits have covered are missed. */
export function editsBetween(old, surface) {
  const [before, after] = [sidesOf(old), sidesOf(surface)];
  const corners = [...new Set([...after.values()].map(({ start }) => start))].map((node) => [
    node,
    pointOf(surface, node),
  ]);
  const cornerAt = (node, length) => {
    const at = pointOf(old, node);
    return corners.find(([, point]) => apart(point, at) < NEAR * length)?.[0];
  };
  const lengthOf = ({ start, end }) => apart(pointOf(old, start), pointOf(old, end));
  const stars = new Map();
  for (const side of before.values()) stars.set(side.start, [...(stars.get(side.start) ?? []), side]);
  const heirs = new Map([...stars].map(([node, star]) => [node, cornerAt(node, Math.min(...star.map(lengthOf)))]));
  const joined = (a, b) => after.has(`${heirs.get(a)},${heirs.get(b)}`);

  const counts = { splits: 0, lineSplits: 0, collapses: 0, lineCollapses: 0, flips: 0, moves: 0 };
  for (const side of before.values()) {
    const { start, end, apex, middle } = side;
    const twin = before.get(`${end},${start}`);
    if ((twin && start > end) || heirs.get(start) === undefined || heirs.get(end) === undefined || joined(start, end))
      continue;
    if (twin && joined(apex, twin.apex)) counts.flips++;
    else if (after.has(`${heirs.get(start)},${cornerAt(middle, lengthOf(side))}`))
      counts[twin ? 'splits' : 'lineSplits']++;
  }
  for (const [node, star] of stars) {
    const heir = heirs.get(node);
    const reach = Math.min(...star.map(lengthOf)) / (2 * NEAR);
    if (cornerAt(node, reach) === undefined) counts[old.mesh.onRim[node] ? 'lineCollapses' : 'collapses']++;
    else if (
      heir !== undefined &&
      apart(pointOf(old, node), pointOf(surface, heir)) > 0 &&
      star.filter(({ end }) => joined(node, end)).length >= 3
    )
      counts.moves++;
  }
  return counts;
}
