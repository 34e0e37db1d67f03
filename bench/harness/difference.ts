// How far our result lies from a peer's.

/** In the 2-norm. */
export function relativeDifference(values: Float64Array, reference: Float32Array): number {
  let [difference, size] = [0, 0];
  for (let i = 0; i < reference.length; i++) {
    difference += (values[i] - reference[i]) ** 2;
    size += reference[i] ** 2;
  }
  return Math.sqrt(difference / size);
}
