// The force and the torque on a solid that moves, found from the result's surfaces and the solid's own closed form. They
// share nothing with the engine's forces: the tension pulls along the contact lines, and the pressure acts on what they span.

import { cross, inner, lengthOf, minus, plus, type Triple, times, tripleAt, unit } from '../../src/mesh/triple.js';
import type { DropMesh, Summary } from '../../src/node.js';
import type { Mover, MovingCase } from './moving-scenes.js';

/**
 * Of the whole pull of the solid's contact lines, and for a torque of that times their lever. A mesh's normals give the
 * pull to about a degree. The forces that the summary gives must balance more closely.
 */
const UNBALANCED = { measured: 0.02, reported: 0.005 };
/** A point this near the solid is on it. Between its nodes a line may stray further, so most of its points must be. */
const ON_IT = 1e-4;
/** Along each side of the solid, for the part of it that is under the liquid. */
const SAMPLES = 48;
const MOTIONS = ['x', 'y', 'z', 'rx', 'ry', 'rz'];

/** A force, and then a torque about the solid's center. */
type Wrench = number[];

const sum = (a: Wrench, b: Wrench): Wrench => a.map((value, i) => value + b[i]);
const wrenchOf = (force: Triple, lever: Triple): Wrench => [...force, ...cross(lever, force)];

function turned(point: Triple, axis: number, degrees: number): Triple {
  const [a, b, angle] = [(axis + 1) % 3, (axis + 2) % 3, (degrees * Math.PI) / 180];
  const result: Triple = [...point];
  result[a] = Math.cos(angle) * point[a] - Math.sin(angle) * point[b];
  result[b] = Math.sin(angle) * point[a] + Math.cos(angle) * point[b];
  return result;
}

/** In the solid's own frame. It is negative inside, and near the surface it is about the distance. */
function levelAt({ shape, size }: Mover, [x, y, z]: Triple): number {
  if (shape === 'cover') return -z;
  if (shape === 'sphere') return Math.hypot(x, y, z) - size[0] / 2;
  const side =
    shape === 'box' ? Math.max(Math.abs(x) - size[0] / 2, Math.abs(y) - size[1] / 2) : Math.hypot(x, y) - size[0] / 2;
  return Math.max(side, Math.abs(z) - size[2] / 2);
}

/** The solid where the summary has it. */
function placed(mover: Mover, { poses, gap = 0, dimension }: Summary) {
  const { offset = [0, 0, 0], rotation = 0 } = poses?.[mover.name] ?? {};
  const center = mover.shape === 'cover' ? tripleAt([0, 0, gap]) : plus(mover.center, inSpace(offset));
  const angles = dimension === 3 && typeof rotation !== 'number' ? rotation : [0, [rotation].flat()[0], 0];
  const levelOf = (point: Triple): number =>
    levelAt(
      mover,
      [2, 1, 0].reduce((at, axis) => turned(at, axis, -angles[axis]), minus(point, center)),
    );
  const { size } = mover;
  const counts = [SAMPLES, dimension === 3 ? SAMPLES : 1, SAMPLES].map((count) =>
    dimension === 2 && count > 1 ? 8 * count : count,
  );
  const levers: Triple[] = [];
  for (let k = 0; size.length > 0 && k < counts[0] * counts[1] * counts[2]; k++) {
    const cell = [k % counts[0], Math.floor(k / counts[0]) % counts[1], Math.floor(k / (counts[0] * counts[1]))];
    // Each column is shifted along z by its own share of a cell, so that a level cut is not rounded to a layer.
    const shift = [0.5, 0.5, (0.618034 * (k % (counts[0] * counts[1]))) % 1];
    const own = tripleAt(cell.map((i, c) => ((i + shift[c]) / counts[c] - 0.5) * size[c]));
    if (levelAt(mover, own) < 0) levers.push([0, 1, 2].reduce((at, axis) => turned(at, axis, angles[axis]), own));
  }
  const box = size[0] * size[2] * (dimension === 3 ? size[1] : 1);
  const share = mover.shape === 'box' ? 1 : mover.shape === 'sphere' && dimension === 3 ? Math.PI / 6 : Math.PI / 4;
  return { center, levelOf, levers, volume: size.length > 0 ? share * box : 0 };
}

const inSpace = (vector: readonly number[]): Triple =>
  vector.length === 2 ? [vector[0], 0, vector[1]] : tripleAt(vector);

/** A piece of a closed contact line, with the liquid on its left. */
interface Segment {
  from: Triple;
  to: Triple;
  /** Of the free surface. Null where the piece only closes a 2D line. */
  normal: Triple | null;
}

/** In 2D, two contact points make a line around a strip of unit depth. */
function linesOn(
  { dimension, points, normals, cells, contactLoops }: DropMesh,
  isOn: (point: Triple) => boolean,
): Segment[][] {
  const loops = contactLoops.filter((loop) => 2 * loop.filter((i) => isOn(tripleAt(points, i))).length > loop.length);
  if (dimension === 3) {
    return loops.map((loop) =>
      loop.map((i, k) => {
        const j = loop[(k + 1) % loop.length];
        const normal = unit(plus(tripleAt(normals, i), tripleAt(normals, j)));
        return { from: tripleAt(points, i), to: tripleAt(points, j), normal };
      }),
    );
  }
  const ends = loops.map(([i]): Segment => {
    const [at, normal] = [tripleAt(points, i), tripleAt(normals, i)];
    const inwards = minus(tripleAt(points, cells[cells.indexOf(i) ^ 1]), at);
    const half = times([0, 0.5, 0], Math.sign(inner(cross(normal, [0, 1, 0]), inwards)));
    return { from: minus(at, half), to: plus(at, half), normal };
  });
  const [out, back] = [1, -1].map((way) => ends.filter(({ to }) => way * to[1] > 0));
  return out
    .slice(0, back.length)
    .map((first, k) => [
      first,
      { from: first.to, to: back[k].from, normal: null },
      back[k],
      { from: back[k].to, to: first.from, normal: null },
    ]);
}

/** What the liquid does to the solid, and the scales of a force and of a torque. */
function measure(
  { heaviness }: MovingCase,
  solid: ReturnType<typeof placed>,
  summary: Summary,
  meshes: readonly DropMesh[],
) {
  const { center, levelOf, levers, volume } = solid;
  let wrench = MOTIONS.map(() => 0);
  const scales = [0, 0];
  const add = (force: Triple, at: Triple): void => {
    wrench = sum(wrench, wrenchOf(force, minus(at, center)));
  };
  for (const [d, mesh] of meshes.entries()) {
    const pressureAt = (point: Triple): number => summary.drops[d].pressure - heaviness * point[2];
    for (const line of linesOn(mesh, (point) => Math.abs(levelOf(point)) < ON_IT)) {
      const middle = times(
        line.reduce((total, { from }) => plus(total, from), tripleAt([0, 0, 0])),
        1 / line.length,
      );
      let spanned: Triple = [0, 0, 0];
      for (const { from, to, normal } of line) {
        const [along, half] = [minus(to, from), times(plus(from, to), 0.5)];
        const area = times(cross(minus(from, middle), minus(to, middle)), 0.5);
        spanned = plus(spanned, area);
        // The middles of a triangle's sides integrate a quadratic exactly.
        for (const at of [half, times(plus(from, middle), 0.5), times(plus(to, middle), 0.5)])
          add(times(area, -pressureAt(at) / 3), at);
        if (!normal) continue;
        add(times(unit(cross(normal, along)), lengthOf(along)), half);
        scales[0] += lengthOf(along);
        scales[1] += lengthOf(along) * lengthOf(minus(half, center));
      }
      // The part of the solid that lies beyond that fan is buoyed up.
      for (const lever of heaviness > 0 ? levers : []) {
        const at = plus(center, lever);
        if (inner(minus(at, middle), spanned) > 0) add([0, 0, (heaviness * volume) / levers.length], at);
      }
    }
  }
  return { wrench, scales };
}

/** For a run that has come to rest. */
export function faultsOfBalance(soaked: MovingCase, summary: Summary, meshes: readonly DropMesh[]): string[] {
  const { mover, heaviness } = soaked;
  const { name, free = [], load = [0, 0, 0], density = 0 } = mover;
  const solid = placed(mover, summary);
  const { wrench: measured, scales } = measure(soaked, solid, summary, meshes);
  if (scales[0] === 0) return free.length > 0 ? ['a free solid that no line holds'] : [];
  const torque = [summary.torques?.[name] ?? Number.NaN].flat();
  const reported = [
    ...inSpace(summary.forces?.[name] ?? []),
    ...(summary.dimension === 3 ? torque : [0, torque[0], 0]),
  ];
  const applied = [...plus(load, [0, 0, -density * heaviness * solid.volume]), 0, 0, 0];
  return MOTIONS.slice(0, mover.shape === 'cover' ? 3 : 6).flatMap((motion, i) => {
    const checks: [string, number, number][] = [
      ['misreported', measured[i] - reported[i], UNBALANCED.measured],
      ['unbalanced', free.includes(motion) ? measured[i] + applied[i] : 0, UNBALANCED.measured],
      ['unbalanced by its own report', free.includes(motion) ? reported[i] + applied[i] : 0, UNBALANCED.reported],
    ];
    return checks.flatMap(([fault, left, most]) => {
      const share = Math.abs(left) / scales[i < 3 ? 0 : 1];
      return share <= most ? [] : `${motion} ${fault}: ${(100 * share).toPrecision(2)}% of the pull`;
    });
  });
}
