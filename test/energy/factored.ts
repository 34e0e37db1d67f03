// An energy's arrays and factors, copied out of the kernels.

import { QuadraticEnergy } from '../../src/energy/quadratic.js';
import { Desk } from '../../src/mesh/resident.js';

export function copiedOut(desk, energy) {
  const { nodeCount } = desk.surface.mesh;
  const read = (address) => desk.open().readReals(address, nodeCount);
  return {
    gradient: read(energy.gradient),
    constraints: energy.values.map((value, i) => ({ value, gradient: read(energy.constraints + 8 * i * nodeCount) })),
    factor(damping, diagonal) {
      const memory = energy.forFactoring();
      return memory.kernels.factor(damping, memory.pushReals(diagonal));
    },
    solve(right) {
      const memory = energy.forFactoring();
      const vector = memory.pushReals(right);
      memory.kernels.solveUp(memory.kernels.solveDown(vector), vector);
      return memory.readReals(vector, nodeCount);
    },
  };
}

/** Only the latest can be factored. */
export function quadraticEnergy(surface, directions, load) {
  const desk = new Desk(surface);
  return copiedOut(desk, new QuadraticEnergy(desk, desk.keep(desk.open().pushReals(directions)), load));
}
