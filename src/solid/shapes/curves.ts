// The curves along which sheets meet.

import type { Triple } from '../../mesh/triple.js';
import type { Curve } from './shape.js';

const CIRCLE_SEGMENTS = 16;

export function line(from: Triple, to: Triple): Curve {
  return {
    segments: 1,
    closed: false,
    straight: true,
    at(t, out) {
      for (let c = 0; c < 3; c++) {
        out[3 + c] = to[c] - from[c];
        out[c] = from[c] + t * out[3 + c];
      }
    },
  };
}

export function circle(center: Triple, axis: number, radius: number): Curve {
  return { ...arc(center, axis, radius, 0, 2 * Math.PI), closed: true };
}

/** From one angle on by `sweep` radians. */
export function arc(center: Triple, axis: number, radius: number, from: number, sweep: number): Curve {
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  const segments = Math.ceil((CIRCLE_SEGMENTS * Math.abs(sweep)) / (2 * Math.PI));
  const turn = sweep / segments;
  return {
    segments,
    closed: false,
    straight: false,
    at(t, out) {
      const cosine = radius * Math.cos(from + turn * t);
      const sine = radius * Math.sin(from + turn * t);
      out[axis] = center[axis];
      out[a] = center[a] + cosine;
      out[b] = center[b] + sine;
      out[3 + axis] = 0;
      out[3 + a] = -turn * sine;
      out[3 + b] = turn * cosine;
    },
  };
}

/** Hermite's cubics. Each piece is its start, the derivative there, its end, and the derivative there. */
export function cubics(pieces: readonly (readonly Triple[])[], closed: boolean): Curve {
  const segments = pieces.length;
  return {
    segments,
    closed,
    straight: false,
    at(t, out) {
      const whole = closed ? Math.floor(t) : Math.max(0, Math.min(segments - 1, Math.floor(t)));
      const piece = pieces[((whole % segments) + segments) % segments];
      const s = t - whole;
      for (let c = 0; c < 3; c++) {
        const rise = piece[2][c] - piece[0][c];
        const third = piece[1][c] + piece[3][c] - 2 * rise;
        const second = rise - piece[1][c] - third;
        out[c] = piece[0][c] + s * (piece[1][c] + s * (second + s * third));
        out[3 + c] = piece[1][c] + s * (2 * second + 3 * s * third);
      }
    },
  };
}
