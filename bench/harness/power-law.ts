// The exponent of a power law through measured points, for extrapolation.

/** The p of y = c·xᵖ, by least squares on the logarithms. */
export function fittedPower(points: readonly (readonly [x: number, y: number])[]): number {
  const meanLog = points.reduce((sum, [x]) => sum + Math.log(x), 0) / points.length;
  let [covariance, variance] = [0, 0];
  for (const [x, y] of points) {
    covariance += (Math.log(x) - meanLog) * Math.log(y);
    variance += (Math.log(x) - meanLog) ** 2;
  }
  return covariance / variance;
}
