// A root of a function of one variable, within a bracket.

const MOST_STEPS = 60;

/** By the Illinois rule. `fa` and `fb` are the values at the ends, and must not have one sign. */
export function rootBetween(f: (t: number) => number, from: number, to: number, fa: number, fb: number): number {
  let [a, b, atA, atB] = [from, to, fa, fb];
  const noise = 1e-15 * (Math.abs(fa) + Math.abs(fb));
  for (let step = 0; step < MOST_STEPS && Math.abs(atB) > noise; step++) {
    const t = b - (atB * (b - a)) / (atB - atA);
    if (Math.abs(t - b) <= 1e-15 * Math.abs(to - from)) return t;
    const value = f(t);
    if (value * atB < 0) {
      a = b;
      atA = atB;
    } else atA /= 2;
    b = t;
    atB = value;
  }
  return b;
}
