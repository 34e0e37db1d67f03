// The time step's limit under a Robin condition, and the half-space scheme that it comes from.

/** c = 3 − √2 of Barnett, Epstein, Greengard, Jiang and Wang, Theorem 6. The sharp constant is 1.5204. */
const PROVEN_CONSTANT = 3 - Math.SQRT2;

/** Below π/(c²κ²), marching on a half-space is proven stable. From 1.088 times this on, it grows. */
export function robinStepBound(kappa: number): number {
  return Math.PI / (PROVEN_CONSTANT * kappa) ** 2;
}

/** The single-layer density on a half-space, for Robin data given at t = 0, Δt, 2Δt, … and uniform in space. */
export function marchHalfSpace(data: ArrayLike<number>, kappa: number, timeStep: number): Float64Array {
  const scale = 2 * kappa * Math.sqrt(timeStep / Math.PI);
  const density = new Float64Array(data.length);
  for (let n = 0; n < density.length; n++) {
    let past = 0;
    for (let lag = 1; lag <= n; lag++) past += density[n - lag] / (Math.sqrt(lag) + Math.sqrt(lag - 1));
    density[n] = 2 * data[n] - scale * past;
  }
  return density;
}
