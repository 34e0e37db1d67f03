/** In degrees. Rounding may have taken the cosine a little past ±1. */
export function angleOfCosine(cosine: number): number {
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}
