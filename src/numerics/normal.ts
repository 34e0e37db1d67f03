// The standard normal density and distribution, to double precision.

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
/** Below this the power series has no cancellation worth a digit; above it the continued fraction is quick. */
const SERIES_LIMIT = 3;
const FRACTION_TERMS = 60;

export function normalDensity(s: number): number {
  return Math.exp(-0.5 * s * s) / ROOT_TWO_PI;
}

export function normalDistribution(s: number): number {
  const a = Math.abs(s);
  if (a < SERIES_LIMIT) {
    let sum = s;
    for (let term = s, k = 3; Math.abs(term) > 1e-17; k += 2) {
      term *= (s * s) / k;
      sum += term;
    }
    return 0.5 + sum * normalDensity(s);
  }
  let fraction = a;
  for (let k = FRACTION_TERMS; k > 0; k--) fraction = a + k / fraction;
  const tail = normalDensity(a) / fraction;
  return s < 0 ? tail : 1 - tail;
}

/** The inverse of the distribution. Halley's method, from a guess that is good to 0.003, leaves about 1e-8. */
export function normalQuantile(mass: number): number {
  const tail = Math.min(mass, 1 - mass);
  const t = Math.sqrt(-2 * Math.log(tail));
  const guess = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
  const step = (normalDistribution(guess) - tail) / normalDensity(guess);
  return (mass < 0.5 ? 1 : -1) * (guess - step / (1 + (guess * step) / 2));
}

export function erf(x: number): number {
  return 2 * normalDistribution(x * Math.SQRT2) - 1;
}
