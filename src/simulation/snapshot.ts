// The engine's state as plain JSON, in a form of its own. Numbers survive JSON exactly, so a resumed run repeats an
// unbroken one.

import type { Surface } from '../mesh/surface.js';
import type { Body } from '../solve/body.js';
import { savedSurface, saveSurface } from '../solve/start.js';
import type { RunState, Waypoint } from './run-state.js';
import { fromVersion1, type SnapshotV1 } from './snapshot-v1.js';
import { fromVersion2, type StateV2 } from './snapshot-v2.js';
import type { StoredBody, StoredPhase, StoredState, StoredWaypoint } from './stored.js';

export type Snapshot = { version: 3; state: StoredState } | { version: 2; state: StateV2 } | SnapshotV1;

function storePhase(phase: Body['phase']): StoredPhase {
  const stored = (surface: Surface | null | undefined): StoredBody['surface'] | null =>
    surface ? saveSurface(surface) : null;
  switch (phase.kind) {
    case 'threshold': {
      const history = phase.history.map(({ image, residual }) => ({
        image: Array.from(image),
        residual: Array.from(residual),
      }));
      return { ...phase, history };
    }
    case 'sharp': {
      const { departure, coarser, audited, ...numbers } = phase;
      return {
        ...numbers,
        departure: { surface: saveSurface(departure.surface), volume: departure.volume },
        coarser: stored(coarser),
        audited: stored(audited),
      };
    }
    case 'rest':
      return { ...phase, rival: stored(phase.rival) };
  }
}

function restorePhase(phase: StoredPhase): Body['phase'] {
  switch (phase.kind) {
    case 'threshold': {
      const history = phase.history.map(({ image, residual }) => ({
        image: Float64Array.from(image),
        residual: Float64Array.from(residual),
      }));
      return { ...phase, history };
    }
    case 'sharp': {
      const { departure, coarser, audited } = phase;
      return {
        ...phase,
        departure: { surface: savedSurface(departure.surface), volume: departure.volume },
        coarser: coarser && savedSurface(coarser),
        audited: audited && savedSurface(audited),
      };
    }
    case 'rest':
      return { ...phase, rival: phase.rival ? savedSurface(phase.rival) : undefined };
  }
}

/** A timing, with each flux in another kind of array. */
function withFluxes<From, To, Rest>(
  { readings, ...rest }: Rest & { readings?: { rate: number; flux: From }[] },
  convert: (flux: From) => To,
): Omit<Rest, 'readings'> & { readings?: { rate: number; flux: To }[] } {
  return { ...rest, ...(readings && { readings: readings.map(({ rate, flux }) => ({ rate, flux: convert(flux) })) }) };
}

function storeBody({ surface, phase, timing, ...numbers }: Body): StoredBody {
  const stored = { ...numbers, surface: saveSurface(surface), phase: storePhase(phase) };
  return timing ? { ...stored, timing: withFluxes(timing, (flux: Float64Array) => Array.from(flux)) } : stored;
}

function restoreBody({ surface, phase, timing, ...numbers }: StoredBody): Body {
  const body = { ...numbers, surface: savedSurface(surface), phase: restorePhase(phase) };
  return timing ? { ...body, timing: withFluxes(timing, (flux: number[]) => Float64Array.from(flux)) } : body;
}

const storeWaypoint = (rest: Waypoint): StoredWaypoint => ({ ...rest, bodies: rest.bodies.map(storeBody) });
const restoreWaypoint = (rest: StoredWaypoint): Waypoint => ({ ...rest, bodies: rest.bodies.map(restoreBody) });

export function takeSnapshot({ bodies, stages, search, outset, clock, check, ...plain }: RunState): Snapshot {
  const state: StoredState = {
    ...plain,
    bodies: bodies.map(storeBody),
    ...(outset && { outset: { ...outset, bodies: outset.bodies.map(storeBody) } }),
    stages: stages.map((stage) => ({
      ...stage,
      shapes: stage.shapes.map(({ surface, flux, ...plain }) => ({
        surface: saveSurface(surface),
        ...plain,
        ...(flux && { flux: Array.from(flux) }),
      })),
    })),
    ...(clock && {
      clock: {
        ...clock,
        accepted: clock.accepted && { ...clock.accepted, bodies: clock.accepted.bodies.map(storeBody) },
      },
    }),
    ...(check && {
      check: { ...check, twin: check.twin && { ...check.twin, bodies: check.twin.bodies.map(storeBody) } },
    }),
    search: search && {
      ...search,
      rest: storeWaypoint(search.rest),
      earlier: search.earlier && storeWaypoint(search.earlier),
    },
  };
  return { version: 3, state };
}

/** `ramped` tells whether the scene has a ramp. */
export function restoreSnapshot(snapshot: Snapshot, ramped: boolean): RunState {
  const { bodies, stages, search, outset, clock, check, ...plain } =
    snapshot.version === 3
      ? snapshot.state
      : fromVersion2(snapshot.version === 1 ? fromVersion1(snapshot, ramped) : snapshot.state);
  return {
    ...plain,
    bodies: bodies.map(restoreBody),
    ...(outset && { outset: { ...outset, bodies: outset.bodies.map(restoreBody) } }),
    stages: stages.map((stage) => ({
      ...stage,
      shapes: stage.shapes.map(({ surface, flux, ...plain }) => ({
        surface: savedSurface(surface),
        ...plain,
        ...(flux && { flux: Float64Array.from(flux) }),
      })),
    })),
    ...(clock && {
      clock: {
        ...clock,
        accepted: clock.accepted && { ...clock.accepted, bodies: clock.accepted.bodies.map(restoreBody) },
      },
    }),
    ...(check && {
      check: { ...check, twin: check.twin && { ...check.twin, bodies: check.twin.bodies.map(restoreBody) } },
    }),
    search: search && {
      ...search,
      rest: restoreWaypoint(search.rest),
      earlier: search.earlier && restoreWaypoint(search.earlier),
    },
  };
}
