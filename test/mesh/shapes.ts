import { ballSurface } from '../../src/mesh/ball.js';

export const evenSizing = (edge) => ({ longest: edge, longestOnRim: () => edge, shortest: edge / 4, turn: 1 });

export const hemisphere = (edge, dimension = 3, x = 0) =>
  ballSurface({ center: [x, 0, 0], radius: 1 }, dimension, true, evenSizing(edge));

/** Numbers in [0, 1), by Park and Miller's generator. */
export function seeded(seed) {
  let state = 1 + 7919 * seed;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  next();
  next();
  return next;
}

export function mapped({ mesh, points }, map) {
  const moved = new Float64Array(points.length);
  for (let i = 0; i < mesh.nodeCount; i++) moved.set(map(...points.subarray(3 * i, 3 * i + 3)), 3 * i);
  return { mesh, points: moved };
}

/** A few stretches of the contact line move in or out by up to about `edge`, each with a kink at its middle. */
export function slipped(surface, random, edge, slips = 4) {
  const { rim } = surface.mesh;
  const pushes = Array.from({ length: slips }, () => {
    const node = rim[3 * Math.floor((random() * rim.length) / 3)];
    const [x, y] = surface.points.subarray(3 * node, 3 * node + 2);
    const reach = edge * (1.5 + 4 * random());
    return { x, y, reach, by: Math.min(0.7 * reach, 2 * edge) * (2 * random() - 1) };
  });
  return mapped(surface, (x, y, z) => {
    let scale = 1;
    for (const push of pushes) scale += push.by * Math.max(0, 1 - Math.hypot(x - push.x, y - push.y, z) / push.reach);
    return [scale * x, scale * y, z];
  });
}
