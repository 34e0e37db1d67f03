// An energy's arrays and factors, copied out of the kernels.

import { QuadraticEnergy } from '../../src/energy/quadratic.js';
import { withSurface } from '../../src/mesh/scope.js';

/** `assembled` calls its argument with a scope and the energy in it. Each call repeats all factorings so far. */
export function copiedOut(assembled, nodeCount) {
  const asked = [];
  const factor = (memory) =>
    asked.map(([damping, diagonal]) => memory.kernels.factor(damping, memory.pushReals(diagonal))).at(-1);
  return {
    ...assembled((memory, { gradient, constraints, values }) => ({
      gradient: memory.readReals(gradient, nodeCount),
      constraints: values.map((value, i) => ({
        value,
        gradient: memory.readReals(constraints + 8 * i * nodeCount, nodeCount),
      })),
    })),
    factor(damping, diagonal) {
      asked.push([damping, diagonal.slice()]);
      return assembled(factor);
    },
    solve: (right) =>
      assembled((memory) => {
        factor(memory);
        const vector = memory.pushReals(right);
        memory.kernels.solveUp(memory.kernels.solveDown(vector), vector);
        return memory.readReals(vector, nodeCount);
      }),
  };
}

export function quadraticEnergy(surface, directions, load) {
  const { mesh } = surface;
  const assembled = (work) =>
    withSurface(surface, (memory) =>
      work(memory, new QuadraticEnergy(memory, mesh, memory.pushReals(directions), load)),
    );
  return copiedOut(assembled, mesh.nodeCount);
}
