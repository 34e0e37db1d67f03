// How a body at rest answers small motions of the free solids: its Schur complement on their poses. The solids carry their
// lines and a share of the surface, and the matrix of the body's own step tells how it then relaxes.

import { layPulls } from '../../energy/pull.js';
import { realsFrom } from '../../mesh/kernel-memory.js';
import { overRim } from '../../mesh/rim.js';
import { withScratch, withSurface } from '../../mesh/scope.js';
import type { Surface } from '../../mesh/surface.js';
import { apart, cross, inner, lengthOf, minus, plus, type Triple, times, tripleAt } from '../../mesh/triple.js';
import { inner as product } from '../../numerics/dense.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import type { Face, Move, Parts, Solid } from '../../solid/solid.js';
import { normalOf } from '../../solid/tracks.js';
import { type Grip, type Reaction, resting, type SharpBody } from '../body.js';
import { type Hold, holdOn, sharesOf } from '../contact/carry.js';
import { TIME_STEPS } from '../implicit/bounds.js';
import type { System } from '../implicit/system.js';
import { addLoads, noLoads } from '../loads.js';
import type { Problem } from '../problem.js';
import { type Motion, motionsOf, NEUTRAL, velocityAt } from './motions.js';

/** In sizes: the motion by which derivatives are taken. */
const PROBE = 1e-7;
/** The damping that is left is far below any stiffness that counts. */
const UNDAMPED = 100 * TIME_STEPS.longest;
/** In sizes: how far from a solid the surface goes along. */
const FADING = 2;
/** In one step a meniscus may go to an edge of the solid, up to so many sizes away, and bulge there by this part of its gap. */
const SPILLING = { edge: 0.25, bulge: 0.15 };
const RULE = gaussLegendre(2);

/** Were a wide surface carried whole, a small stiffness would be the difference of two large ones. */
function fade(shares: Float64Array, { points }: Surface, distanceTo: (point: Triple) => number, reach: number): void {
  for (let node = 0; node < shares.length; node++)
    shares[node] *= Math.max(0, 1 - (distanceTo(tripleAt(points, node)) / reach) ** 2) ** 2;
}

/** The nodes' velocities under a motion. Those on a mirror stay on it. */
function carriedBy(motion: Motion, { points }: Surface, shares: Float64Array, { faces }: Hold): Float64Array {
  const velocities = new Float64Array(points.length);
  for (let node = 0; node < shares.length; node++) {
    const at = tripleAt(points, node);
    let velocity = times(velocityAt(motion, at), shares[node]);
    for (const face of faces.get(node) ?? [])
      if (face.virtual) velocity = plus(velocity, normalOf(face, at), -inner(velocity, normalOf(face, at)));
    velocities.set(velocity, 3 * node);
  }
  return velocities;
}

/** Second derivatives of the Lagrangian by the motions, and the first of the volume and of the force on each node. */
interface Derivatives {
  hessian: number[][];
  volumes: number[];
  couplings: Float64Array[];
}

function derivativesOf(
  system: System,
  solid: Solid,
  motions: readonly Motion[],
  shares: readonly Float64Array[],
  hold: Hold,
): Derivatives {
  const { memory, surface, pressure, potential, size } = system;
  const { mesh, points } = surface;
  const everywhere = new Uint8Array(mesh.nodeCount).fill(1);
  const pullsOn = (moved: Surface, at: number): Float64Array =>
    withSurface(moved, (scope) => scope.readReals(layPulls(scope, everywhere, at, potential), points.length));
  const pulls = pullsOn(surface, pressure);
  const areas = pullsOn(surface, pressure + 1 / size).map((pull, c) => (pull - pulls[c]) * size);
  const directions = memory.readReals(system.directions, points.length);
  const velocities = motions.map((motion, j) => carriedBy(motion, surface, shares[j], hold));
  const volumes = velocities.map((velocity) => product(areas, velocity));
  const couplings: Float64Array[] = [];

  const hessian = motions.map(({ spin, center, owner }, k) => {
    const turns = lengthOf(spin) > 0;
    const amount = turns ? PROBE : PROBE * size;
    const moved = { mesh, points: points.map((value, c) => value + amount * velocities[k][c]) };
    const changes = pullsOn(moved, pressure).map((pull, c) => (pulls[c] - pull) / amount);
    const coupling = new Float64Array(mesh.nodeCount);
    // The arms of all torques turn with the solid, and so do the tracks on it.
    let torque: Triple = [0, 0, 0];
    for (let node = 0; node < mesh.nodeCount; node++) {
      const direction = tripleAt(directions, node);
      coupling[node] = inner(tripleAt(changes, node), direction);
      if (!turns) continue;
      const pull = times(tripleAt(pulls, node), shares[k][node]);
      coupling[node] -= inner(pull, cross(spin, direction));
      torque = plus(torque, cross(cross(spin, minus(tripleAt(points, node), center)), pull));
    }
    couplings.push(coupling);
    return motions.map(
      (other, j) => product(changes, velocities[j]) - (other.owner === owner ? inner(other.spin, torque) : 0),
    );
  });

  const { points: places, vectorAreas, faces } = solid.baseOf(surface);
  const slope = [potential.alongX, 0, potential.alongZ];
  for (let q = 0; q < faces.length; q++) {
    const own = [...motions.keys()].filter((j) => motions[j].owner === carrierOf(faces[q], solid));
    const [at, area] = [tripleAt(places, q), tripleAt(vectorAreas, q)];
    const excess = inner(slope, at) - potential.alongX * potential.originX - pressure;
    const speeds = own.map((j) => velocityAt(motions[j], at));
    for (const [a, k] of own.entries()) {
      volumes[k] += inner(area, speeds[a]);
      // The area and the arm turn together, so two turns leave a part that is not symmetric alone.
      const turned = cross(motions[k].spin, area);
      for (const [b, j] of own.entries())
        hessian[k][j] += inner(slope, speeds[a]) * inner(area, speeds[b]) + excess * inner(turned, motions[j].velocity);
    }
  }
  return { hessian, volumes, couplings };
}

/** The stiffness that is left once the surface has relaxed, under the rows of its step. */
function relaxed(
  system: System,
  { hessian, volumes, couplings }: Derivatives,
  slack: number,
  timeStep: number,
): Pick<Reaction, 'stiffness' | 'swells'> {
  const { energy, wetting, rows, surface, timeScale, size, volume } = system;
  const { nodeCount } = surface.mesh;
  const count = couplings.length;
  return withScratch((memory) => {
    const { kernels } = memory;
    const first = system.released ? 1 : 0;
    const columns = [...couplings];
    for (let row = first; row <= rows.slides; row++)
      columns.push(memory.readReals(realsFrom(energy.constraints, row * nodeCount), nodeCount));
    const negatives = kernels.factorAtRest(wetting.line, energy.gradient, 1 / (timeStep * timeScale), slack);
    const solution = memory.takeReals(nodeCount);
    const matrix = columns.map((column, i) => {
      kernels.solveUp(kernels.solveDown(memory.pushReals(column)), solution);
      const response = memory.readReals(solution, nodeCount);
      return columns.map((other, j) => {
        const [low, high] = [Math.min(i, j), Math.max(i, j)];
        const ofVolume = low < count && high === count && first === 0;
        const own = high < count ? (hessian[i][j] + hessian[j][i]) / 2 : ofVolume ? volumes[low] : 0;
        return own - product(response, other);
      });
    });
    let absorbed = 0;
    for (let k = count; k < matrix.length; k++) {
      if (matrix[k][k] > 0) absorbed++;
      const pivot = matrix[k].map((value) => value / matrix[k][k]);
      for (const [i, row] of matrix.entries())
        matrix[i] = i === k ? pivot : row.map((value, j) => value - row[k] * pivot[j]);
    }
    if (absorbed !== negatives && timeStep > TIME_STEPS.leastLongest)
      return relaxed(system, { hessian, volumes, couplings }, slack, timeStep / TIME_STEPS.longest);
    // A slide costs nothing, so a motion that drives one, as a tilt drives a drop out of a wedge, is as soft as can be.
    const pull = surface.mesh.element.dimension === 3 ? 2 * Math.PI : 2 / size;
    const drives = matrix.slice(matrix.length - rows.slides).map((row) => row.map((value) => (value * volume) / size));
    const stiffness = matrix
      .slice(0, count)
      .map((row, i) =>
        row
          .slice(0, count)
          .map((value, j) => drives.reduce((sum, drive) => sum - (drive[i] * drive[j]) / (NEUTRAL * pull), value)),
      );
    return { stiffness, swells: stiffness.map((_, j) => (first === 0 ? -matrix[count][j] : 0)) };
  });
}

function carrierOf({ owner }: Face, { parts }: Solid): number {
  return owner < 0 || !parts ? owner : parts.carrierOf(owner);
}

/** The work of the liquid's forces on the solids, under a unit of each motion. */
function forcesOn(motions: readonly Motion[], body: SharpBody, solid: Solid, problem: Problem): number[] {
  const loads = noLoads(solid);
  const rested = resting(body, 'equilibrium', { pressure: body.phase.pressure ?? undefined });
  addLoads(loads, rested, body.surface, 0, solid, problem);
  const parts = solid.parts as Parts;
  return motions.map((motion) =>
    loads.forces.reduce((sum, force, owner) => {
      if (parts.carrierOf(owner) !== motion.owner) return sum;
      const center = parts.centerOf(owner) ?? [0, 0, 0];
      return sum + inner(force, velocityAt(motion, center)) + inner(loads.torques[owner], motion.spin);
    }, 0),
  );
}

/** `body` has come to rest in a step from the system's surface. */
export function reactionOf(system: System, body: SharpBody, problem: Problem): Reaction {
  const { surface, size } = system;
  const solid = problem.solid as Solid;
  const parts = solid.parts as Parts;
  const wet = new Set(solid.baseOf(surface).faces.map((face) => carrierOf(face, solid)));
  const all = motionsOf(problem);
  const indices = [...all.keys()].filter((i) => wet.has(all[i].owner));
  if (indices.length === 0)
    return { motions: [], forces: [], stiffness: [], swells: [], spread: [], squeezes: [], room: 0, grips: [] };
  const motions = indices.map((i) => all[i]);

  // Each free solid goes its own way, which is all that a hold asks of a move.
  const moves = new Map(motions.map(({ owner }): [number, Move] => [owner, (point) => point]));
  const byOwner = Array.from({ length: parts.count }, (_, owner) => moves.get(parts.carrierOf(owner)) ?? null);
  const hold = holdOn({ ...body, surface }, solid, parts, byOwner);
  // Liquid that is fed, or a bath, has a level of its own whatever it touches.
  const isOpen = system.released || body.bath !== undefined;
  const isAlone = hold.holders.length < 2 && !isOpen;
  const ofHolders = sharesOf(surface, parts, hold);
  const holderOf = (owner: number): number => hold.holders.findIndex(({ move }) => move === moves.get(owner));
  for (const { owner, part } of motions.filter(({ owner }, j) => owner !== motions[j - 1]?.owner)) {
    const k = holderOf(owner);
    if (k >= 0 && !isAlone)
      fade(ofHolders[k], surface, parts.distanceTo(hold.holders[k].owners), FADING * Math.min(size, part.radius));
  }
  const shares = motions.map(({ owner }) => ofHolders[holderOf(owner)] ?? new Float64Array(surface.mesh.nodeCount));

  const spread = motions.map(() => motions.map(() => 0));
  let room = 0;
  const grips = [...moves.keys()].map((owner): Grip => {
    const others = hold.holders.filter((_, k) => k !== holderOf(owner)).map(({ owners }) => parts.distanceTo(owners));
    const own = [...motions.keys()].filter((j) => motions[j].owner === owner);
    let [length, span] = [0, size];
    overRim(surface, RULE, Infinity, (point, weight, edge) => {
      if (!hold.faces.get(surface.mesh.rim[3 * edge + 1])?.some((face) => carrierOf(face, solid) === owner)) return;
      const [at, share] = [tripleAt(point), weight * lengthOf(tripleAt(point, 1))];
      const speeds = own.map((j) => velocityAt(motions[j], at));
      for (const [a, j] of own.entries())
        for (const [b, k] of own.entries()) spread[j][k] += share * inner(speeds[a], speeds[b]);
      length += share;
      const gap = hold.joined ? size : Math.min(size, ...others.map((distanceTo) => Math.abs(distanceTo(at))));
      const edges = solid.creasesAt(...at, SPILLING.edge * size).map(({ point: place }) => apart(place, at));
      span = Math.min(span, gap);
      room += share * gap * (SPILLING.bulge * gap + Math.min(SPILLING.edge * size, ...edges));
    });
    return { owner, length, span, alone: isAlone };
  });

  const derivatives = derivativesOf(system, solid, motions, shares, hold);
  const response = relaxed(system, derivatives, problem.tolerance, UNDAMPED);
  const squeezes = derivatives.volumes.map((gain) => (room > 0 && !isAlone && !isOpen ? -gain : 0));
  return {
    motions: indices,
    forces: forcesOn(motions, body, solid, problem),
    ...response,
    spread,
    squeezes,
    room,
    grips,
  };
}
