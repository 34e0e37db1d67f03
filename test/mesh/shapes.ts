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
