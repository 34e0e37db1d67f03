// The transforms as their defining sums.

/** The index on each axis of entry `flat`, the first axis varying fastest. */
export function indices(shape: readonly number[], flat: number): number[] {
  let rest = flat;
  return shape.map((size) => {
    const index = rest % size;
    rest = (rest - index) / size;
    return index;
  });
}

/** outₒ = Σᵢ inᵢ·exp(i·phase(o, i)), on (real, imaginary) pairs. */
export function exponentialSum(input: Float64Array, outputs: number, phase: (o: number, i: number) => number) {
  const output = new Float64Array(2 * outputs);
  for (let o = 0; o < outputs; o++) {
    for (let i = 0; 2 * i < input.length; i++) {
      const angle = phase(o, i);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      output[2 * o] += input[2 * i] * cos - input[2 * i + 1] * sin;
      output[2 * o + 1] += input[2 * i] * sin + input[2 * i + 1] * cos;
    }
  }
  return output;
}

export function directNufft(
  type: 1 | 2,
  modes: readonly number[],
  points: Float64Array,
  input: Float64Array,
  sign = -1,
) {
  const waves = Array.from({ length: modes.reduce((a, b) => a * b) }, (_, m) =>
    indices(modes, m).map((index, axis) => index - Math.floor(modes[axis] / 2)),
  );
  const phase = (m: number, j: number) =>
    waves[m].reduce((sum, k, axis) => sum + k * points[modes.length * j + axis], 0);
  return type === 1
    ? exponentialSum(input, waves.length, (m, j) => sign * phase(m, j))
    : exponentialSum(input, points.length / modes.length, (j, m) => -sign * phase(m, j));
}
