// Boils a simulation's summary down to the numbers that a sweep keeps.

import { type ContactPoint, contactLoops, meanContactAngle } from '../../io/contact.js';
import { VERSION } from '../../io/version.js';
import { sizeOf } from '../../mesh/integrals.js';
import { angleOfCosine } from '../../numerics/degrees.js';
import type { Simulation } from '../../simulation/simulation.js';
import type { Summary, SummaryDrop, SummaryStage } from '../../simulation/summary.js';
import type { Coating } from '../../solid/coating.js';
import type { Pattern } from '../../solid/pattern/pattern.js';
import type { Problem } from '../../solve/problem.js';
import { outlineOf } from './outline.js';
import type { Measures, Result, StageResult } from './record.js';
import type { Measure } from './schema.js';

/** An edge is looked for this far from the contact line, relative to the drop's size: twice the default tolerance. */
const EDGE_REACH = 0.02;
/** Angles that differ by fewer degrees count as the same. The measured angle is about so good. */
const ANGLE_MARGIN = 1;

export function measureRun(simulation: Simulation): Result {
  const summary = simulation.summary();
  const { dimension, unit, backend, reason, sliding, warnings, stages, limit } = summary;
  const { problem } = simulation;
  const end = measureStage(summary, simulation.engine.present, limit);
  const steps = summary.steps + summary.sharpSteps;
  return {
    ...end,
    limit:
      problem.limit && limit !== undefined ? { vary: problem.limit.vary, event: limit?.event ?? 'none' } : undefined,
    sliding,
    reason,
    warnings,
    stages: stages?.map((stage, i) => measureStage(stage, simulation.engine.stageProblem(i))),
    outline: outlineOf(simulation.meshes()),
    run: { version: VERSION, backend: backend.kind, dimension, unit, steps, seconds: summary.seconds.total },
  };
}

function measureStage(stage: SummaryStage, { dimension, solid, free }: Problem, limit?: Summary['limit']): StageResult {
  const { drops, status, stable, uncertain } = stage;
  const sum = (of: (drop: SummaryDrop) => number): number => drops.reduce((total, drop) => total + of(drop), 0);
  const volume = sum((drop) => drop.volume);
  // A bath outweighs any drop, whatever it has gained.
  const mean = (of: (drop: SummaryDrop) => number): number =>
    drops[0]?.bath ? of(drops[0]) : sum((drop) => drop.volume * of(drop)) / volume;
  const contact = drops.flatMap(contactLoops).flat();
  const [x, y, angle] = (['x', 'y', 'angle'] as const).map((key) => spanOf(contact.map((point) => point[key])));
  const in3d = (value: number): number => (dimension === 3 ? value : Number.NaN);
  const held =
    solid && status === 'equilibrium'
      ? holdShares(drops, dimension, solid.flatWall ?? solid.onlyWall ?? null)
      : undefined;
  const all: Record<Measure, number | undefined> = {
    drops: drops.length,
    holes: in3d(sum((drop) => closedLinesOf(drop).filter(isHole).length)),
    volume,
    largestVolume: spanOf(drops.map((drop) => drop.volume)).high,
    area: sum((drop) => drop.area),
    wettedArea: sum((drop) => drop.wettedArea),
    apexHeight: spanOf(drops.map((drop) => drop.apexHeight)).high,
    centroidX: mean((drop) => drop.centroid[0]),
    centroidY: in3d(mean((drop) => drop.centroid[1])),
    centroidZ: mean((drop) => drop.centroid[dimension - 1]),
    wettedLength: x.high - x.low,
    wettedWidth: in3d(y.high - y.low),
    meanAngle: meanContactAngle(drops),
    apparentAngle: mean((drop) => drop.apparentAngle ?? Number.NaN),
    minAngle: angle.low,
    maxAngle: angle.high,
    pinned: held?.pinned,
    spilled: held?.spilled,
    pressure: mean((drop) => drop.pressure),
    pressurePa: mean((drop) => drop.pressurePa ?? Number.NaN),
    energy: stage.energy,
    energyJ: stage.energyJ,
    energyJPerM: stage.energyJPerM,
    errorEstimate: stage.errorEstimate,
    limit: limit?.value,
    limitPa: limit?.valuePa,
    elapsed: stage.elapsed,
    volumeRate: stage.volumeRate,
  };
  const measures: Measures = Object.fromEntries(Object.entries(all).filter(([, value]) => Number.isFinite(value)));
  return {
    status: status === 'running' ? 'not-converged' : status,
    stable,
    uncertain,
    measures,
    forces: solid?.flatWall
      ? undefined
      : forceColumns(stage, dimension, free?.some(({ name }) => name === 'cover') ?? false),
  };
}

/** The loads on the solids, and where those are. */
function forceColumns(stage: SummaryStage, dimension: 2 | 3, findsGap: boolean): StageResult['forces'] {
  const axes = dimension === 3 ? 'xyz' : 'xz';
  // In 2D a turn and a torque are one number, about y.
  const parts = (key: string, vector: number[] | number): [string, number][] =>
    typeof vector === 'number' ? [[`${key}.y`, vector]] : vector.map((part, i) => [`${key}.${axes[i]}`, part]);
  const loads = (['forces', 'forcesN', 'torques', 'torquesNm'] as const).flatMap((key) =>
    Object.entries(stage[key] ?? {}).flatMap(([name, load]) => parts(`${key}.${name}`, load)),
  );
  const poses = Object.entries(stage.poses ?? {}).flatMap(([name, pose]) =>
    (['offset', 'rotation'] as const).flatMap((key) => parts(`poses.${name}.${key}`, pose[key])),
  );
  const stiffnesses = (['stiffness', 'stiffnessSI'] as const).flatMap((key) =>
    Object.entries(stage[key] ?? {}).flatMap(([name, { motions, matrix }]) =>
      motions.map((motion, i) => [`${key}.${name}.${motion}`, matrix[i][i]]),
    ),
  );
  return (
    stage.forces && { ...Object.fromEntries([...loads, ...poses, ...stiffnesses]), ...(findsGap && { gap: stage.gap }) }
  );
}

/** Infinite, with low above high, for no values. */
export function spanOf(values: readonly number[]): { low: number; high: number } {
  return {
    low: values.reduce((a, b) => Math.min(a, b), Infinity),
    high: values.reduce((a, b) => Math.max(a, b), -Infinity),
  };
}

/** Those on the wall that no mirror cuts. */
function closedLinesOf({ contactLines = [], contacts = [], openContacts }: SummaryDrop): number[][][] {
  const open = contacts.filter((_, k) => openContacts?.[k]);
  return contactLines.filter(([[x, y]]) => !open.some(([start]) => start[0] === x && start[1] === y));
}

/** The liquid is on a loop's left, so a dry patch is circled clockwise. */
function isHole(loop: readonly (readonly number[])[]): boolean {
  const [x0, y0] = loop[0];
  const twiceArea = loop.reduce((area, [x, y], i) => {
    const [nextX, nextY] = loop[(i + 1) % loop.length];
    return area + (x - x0) * (nextY - y0) - (nextX - x0) * (y - y0);
  }, 0);
  return twiceArea < 0;
}

type Hold = 'pinned' | 'spilled';

/** The parts of the contact line's length that are held in each way. To spill means something on a plain pattern alone. */
function holdShares(drops: readonly SummaryDrop[], dimension: 2 | 3, wall: Coating | null): Record<Hold, number> {
  const pattern = wall && wall.advancing === wall.receding ? wall.mean : undefined;
  const lengths = { pinned: 0, spilled: 0, other: 0 };
  for (const drop of drops) {
    for (const loop of contactLoops(drop)) {
      loop.forEach((point, i) => {
        const length = dimension === 2 ? 1 : (loop[i + 1] ?? point).along - point.along;
        const hold = pattern ? holdAt(point, drop, dimension, pattern) : point.state === 'held' && 'pinned';
        lengths[hold || 'other'] += length;
      });
    }
  }
  const whole = lengths.pinned + lengths.spilled + lengths.other;
  return { pinned: lengths.pinned / whole, spilled: pattern ? lengths.spilled / whole : Number.NaN };
}

/** Pinned on an edge, at an angle between those of its two sides; spilled onto a wall less wettable than the drop's seat. */
function holdAt(
  { x, y, angle }: ContactPoint,
  drop: SummaryDrop,
  dimension: 2 | 3,
  pattern: Pattern,
): Hold | undefined {
  const young = (atX: number, atY: number): number => angleOfCosine(pattern.cosineAt(atX, dimension === 3 ? atY : 0));
  const reach = EDGE_REACH * sizeOf(drop.volume, dimension);
  const { low, high } = spanOf([-reach, reach].flatMap((step) => [young(x + step, y), young(x, y + step)]));
  if (angle > low + ANGLE_MARGIN && angle < high - ANGLE_MARGIN) return 'pinned';
  // Young's angle on the side where the line rests, so that an error of the measured angle cannot spill a drop.
  const resting = angle - low < high - angle ? low : high;
  return resting > young(drop.centroid[0], drop.centroid[1]) + ANGLE_MARGIN ? 'spilled' : undefined;
}
