// The gridding window: Kaiser–Bessel, lowered to reach zero at its ends, as a polynomial in s = 1 − (2d/width)².
// Being continuous, it gives a field that does not jump from cell to cell.

import type { Window } from '../compute/program.js';
import { gaussLegendre } from '../numerics/gauss.js';

/** Terms of the series past this share of the sum are below the rounding of f64. */
const NEGLIGIBLE = 1e-18;
/** Nodes beyond the polynomial's own need, which resolve the cosine up to the grid's highest frequency. */
const EXTRA_NODES = 16;
/** The magnitudes of the coefficients of Tₙ(2s − 1) add up to about this to the nth, times the leading one. */
const CHEBYSHEV_GROWTH = (3 + 2 * Math.SQRT2) / 4;
/** Larger coefficients of mixed sign would cost digits in Horner's rule. */
const MAX_CANCELLATION = 4;

/** I₀(β√s) − 1, scaled to a peak of 1. Its degree is cut as far as `accuracy` allows. */
export function kaiserBessel(width: number, beta: number, accuracy: number): Window {
  const series: number[] = [];
  let sum = 0;
  for (let m = 1, term = (beta * beta) / 4; term > NEGLIGIBLE * sum; m++, term *= (beta / (2 * m)) ** 2) {
    series.push(term);
    sum += term;
  }
  const coefficients = series.map((term) => term / sum);
  return { width, coefficients: Float64Array.from(economise(coefficients, accuracy)) };
}

/** Chebyshev economisation on [0, 1]: drops leading terms while each costs less than `accuracy`. */
function economise(coefficients: number[], accuracy: number): number[] {
  for (let n = coefficients.length - 1; n > 1; n--) {
    const size = Math.abs(coefficients[n]);
    if (size * 2 ** (1 - 2 * n) > accuracy || size * CHEBYSHEV_GROWTH ** n > MAX_CANCELLATION) break;
    // The terms of Tₙ(2s − 1), from the highest down, scaled to cancel the leading one.
    for (let m = n, term = coefficients[n]; m > 0; m--) {
      term *= (-m * (2 * m - 1)) / (2 * (n + m - 1) * (n - m + 1));
      coefficients[m - 1] -= term;
    }
    coefficients.pop();
  }
  return coefficients;
}

/** The window at a distance in cells. */
export function windowAt({ width, coefficients }: Window, distance: number): number {
  const s = Math.max(0, 1 - ((2 * distance) / width) ** 2);
  let value = 0;
  for (let m = coefficients.length - 1; m >= 0; m--) value = (value + coefficients[m]) * s;
  return value;
}

/** The window's Fourier transform, as a function of radians per cell. */
export function windowTransform(window: Window): (frequency: number) => number {
  const { nodes, weights } = gaussLegendre(window.coefficients.length + EXTRA_NODES);
  const distances = nodes.map((node) => (node * window.width) / 2);
  const masses = weights.map((weight, i) => weight * window.width * windowAt(window, distances[i]));
  return (frequency) => {
    let sum = 0;
    for (let i = 0; i < masses.length; i++) sum += masses[i] * Math.cos(frequency * distances[i]);
    return sum;
  };
}

/** A table over the indices of a DFT of length n, from an even function of radians per cell. */
export function evenSpectrum(n: number, at: (frequency: number) => number): Float64Array {
  const table = new Float64Array(n);
  for (let k = 0; 2 * k <= n; k++) table[k] = table[(n - k) % n] = at((2 * Math.PI * k) / n);
  return table;
}
