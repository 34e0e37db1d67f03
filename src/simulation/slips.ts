// Where held lines let go on the way to a limit. A stretch that is held at one rest is looked for again at the next.
// One that peels from an end, beside line that was moving already, has not let go until all of it has.

import { BoundsTree, grown } from '../mesh/bounds-tree.js';
import { rimPoint } from '../mesh/rim.js';
import type { Surface } from '../mesh/surface.js';
import { apart, inner, lengthOf, minus, type Triple, tripleAt } from '../mesh/triple.js';
import { boundsOf } from '../mesh/vector.js';
import type { Solid } from '../solid/solid.js';
import { facesNear } from '../solid/tracks.js';
import type { Body } from '../solve/body.js';
import { type Hold, holdsOf } from '../solve/contact/holds.js';
import type { Problem } from '../solve/problem.js';
import type { HeldStretch, RunState } from './run-state.js';

/**
 * In tolerances of the size: how far line that has no margin left must have gone to have let go. The second is for a
 * finer mesh that only refines a rest.
 */
const GONE = { loose: 0.01, refined: 0.25 };
/** In sizes. New meshes shift a held line a little, so it must also have gone as many as it has margin, or this many. */
const FAR = 0.01;
/** In sizes. Where a line leaves an edge, a new mesh may shift a lone point of it so far. */
const ALONE = 0.001;
/** Radians. Where line is only just held, a mesh's error breaks it into scraps, and none of those has this margin. */
const FIRM = 0.02;
/** Radians. A line with less margin than this at the last rest was about to let go. */
const DUE = 0.05;
const CLOSEST_STEPS = 4;

export interface Slip {
  /** Whether liquid has run out over an edge. */
  spills: boolean;
  /** False where a firmly held line has been torn off by some other motion. */
  wasDue: boolean;
}

/** What has become of a held point. */
interface Fate {
  at: Triple;
  gone: number;
  advanced: boolean;
  moved: boolean;
  /** Of the line that is nearest to it now. */
  hold: Hold | null;
}

function closestOn(surface: Surface, edge: number, point: Triple): Triple {
  const station = new Float64Array(6);
  let t = 0.5;
  for (let step = 0; step <= (surface.mesh.element.dimension === 3 ? CLOSEST_STEPS : 0); step++) {
    rimPoint(surface, edge, t, station);
    const tangent = tripleAt(station, 1);
    t = Math.max(0, Math.min(1, t + inner(minus(point, tripleAt(station)), tangent) / inner(tangent, tangent)));
  }
  return tripleAt(station);
}

/** The contact lines of some bodies, to hold against the stretches that lay on the solid as it was `before`. */
export class Lines {
  private readonly holds: (Hold | null)[][];

  constructor(
    private readonly bodies: readonly Body[],
    private readonly problem: Problem,
    private readonly before: Solid | null,
  ) {
    this.holds = bodies.map((body) => holdsOf(body, problem));
  }

  slipOf(stretches: readonly HeldStretch[], refined: boolean): Slip | null {
    const all = this.fatesOf(stretches, refined ? GONE.refined : GONE.loose);
    const slips = all.flatMap((fates, k) => slipsIn(stretches[k], fates));
    if (slips.length === 0) return null;
    return { spills: slips.some(({ spills }) => spills), wasDue: slips.some(({ wasDue }) => wasDue) };
  }

  /** Those that are held now, and the earlier ones that are too near to letting go to count as such. */
  stretchesAfter(earlier: readonly HeldStretch[]): HeldStretch[] {
    const kept = this.fatesOf(earlier, GONE.loose).flatMap((fates, k): HeldStretch[] => {
      const left = fates.flatMap(({ moved, hold }) => (moved ? [] : [hold]));
      const isRenewed = left.every((hold) => hold?.by) && left.some((hold) => hold && hold.margin > FIRM);
      const isBreaking = fates.some((_, i) => breaksAway(earlier[k], fates, i));
      if ((isRenewed && !isBreaking) || slipsIn(earlier[k], fates).length > 0) return [];
      const points = fates.map(({ at, hold }, i) => ({ ...earlier[k].points[i], at, margin: hold?.margin ?? 0 }));
      return [{ ...earlier[k], points }];
    });
    return [...kept, ...this.bodies.flatMap((body, i) => stretchesOf(body, this.holds[i]))];
  }

  private fatesOf(stretches: readonly HeldStretch[], loose: number): Fate[][] {
    if (stretches.length === 0) return [];
    const { tolerance, solid } = this.problem;
    const edges = this.bodies.flatMap(({ surface }, i) =>
      this.holds[i].flatMap((hold, edge) => (hold ? [{ surface, edge, hold }] : [])),
    );
    const tree = new BoundsTree(
      edges.map(({ surface: { points, mesh }, edge, hold }) =>
        grown(boundsOf(hold.at), 1.5 * apart(hold.at, tripleAt(points, mesh.rim[3 * edge]))),
      ),
    );
    return stretches.map(({ points, size }) =>
      points.map((point) => {
        const at = carried(tripleAt(point.at), size, this.before, solid);
        const fate: Fate = { at, gone: Infinity, advanced: false, moved: true, hold: null };
        tree.near(...at, Infinity, (k) => {
          const { surface, edge, hold } = edges[k];
          const way = minus(closestOn(surface, edge, at), at);
          const gone = lengthOf(way);
          const moved = gone > size * Math.max(tolerance * loose, Math.min(FAR, Math.abs(hold.margin)));
          if (gone < fate.gone) Object.assign(fate, { gone, advanced: inner(way, hold.outward) > 0, moved, hold });
          return fate.gone;
        });
        return fate;
      }),
    );
  }
}

/** Where a point of a solid's surface is, once that solid has moved. */
function carried(point: Triple, size: number, before: Solid | null, after: Solid | null): Triple {
  if (!before?.parts || !after) return point;
  const moves = before.parts.movesTo(after);
  const face = moves.some(Boolean) && facesNear(before, ...point, size).find(({ virtual }) => !virtual);
  return (face && moves[before.parts.ownerOf(face)]?.(point)) || point;
}

/** Whether a point has moved of itself, and not only as the stretch peels from an end. */
function breaksAway({ peels }: HeldStretch, fates: readonly Fate[], i: number): boolean {
  const isAnchored = (side: readonly Fate[]): boolean => side.some(({ gone }) => gone < fates[i].gone / 2);
  return fates[i].moved && (!peels[0] || isAnchored(fates.slice(0, i))) && (!peels[1] || isAnchored(fates.slice(i)));
}

function slipsIn(stretch: HeldStretch, fates: readonly Fate[]): Slip[] {
  const whole = fates.every(({ moved }) => moved);
  return fates.flatMap(({ gone, advanced }, i) => {
    const isJoined = [fates[i - 1], fates[i + 1]].some((other) => other?.moved && other.advanced === advanced);
    const { onEdge, margin } = stretch.points[i];
    const isAmid = [stretch.points[i - 1], stretch.points[i + 1]].every((other) => other?.onEdge === onEdge);
    const isSure = whole || ((isJoined || isAmid || gone > ALONE * stretch.size) && breaksAway(stretch, fates, i));
    return isSure ? [{ spills: onEdge && advanced, wasDue: margin < DUE }] : [];
  });
}

function stretchesOf({ surface, size }: Body, holds: readonly (Hold | null)[]): HeldStretch[] {
  const { loopStarts } = surface.mesh;
  return loopStarts.slice(1).flatMap((end, k) => {
    const loop = holds.slice(loopStarts[k], end);
    const first = loop.findIndex((hold) => !hold?.by);
    // It opens and closes with the same edge that is not held, unless all are.
    const around = first < 0 ? [null, ...loop, null] : [...loop.slice(first), ...loop.slice(0, first + 1)];
    const stretches: HeldStretch[] = [];
    let points: HeldStretch['points'] = [];
    for (const [i, hold] of around.entries()) {
      if (hold?.by) points.push({ at: hold.at, onEdge: hold.by === 'edge', margin: hold.margin });
      else if (points.length > 0) {
        stretches.push({ points, size, peels: [around[i - points.length - 1] !== null, hold !== null] });
        points = [];
      }
    }
    return stretches.filter(({ points, peels }) => !peels.includes(true) || points.some(({ margin }) => margin > FIRM));
  });
}

/** A search keeps the first slip that it passes, and the first spill. */
export function withSlip(state: RunState, slip: Slip | null, from: number, to: number): RunState {
  const { slips = [] } = state;
  const isFirst = slip && !slips.some(({ spills }) => spills || !slip.spills);
  return isFirst ? { ...state, slips: [...slips, { from, to, spills: slip.spills }] } : state;
}
