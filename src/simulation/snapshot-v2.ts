// Version 2 of a checkpoint's state, and its migration to version 3. They differ in the state of implicit steps.

import { TIME_STEPS } from '../solve/implicit/bounds.js';
import type { StoredBody, StoredPhase, StoredState, StoredWaypoint } from './stored.js';

type Sharp = Extract<StoredPhase, { kind: 'sharp' }>;
type SharpV2 = Omit<Sharp, 'radius' | 'residual' | 'drawn' | 'mark' | 'idle' | 'stiffening' | 'longestStep'> & {
  trustRadius: number;
};
export type PhaseV2 = Exclude<StoredPhase, Sharp> | SharpV2;
type BodyV2 = Omit<StoredBody, 'phase'> & { phase: PhaseV2 };
type WaypointV2 = Omit<StoredWaypoint, 'bodies'> & { bodies: BodyV2[] };
type Search = NonNullable<StoredState['search']>;

export type StateV2 = Omit<StoredState, 'bodies' | 'search'> & {
  bodies: BodyV2[];
  search: (Omit<Search, 'rest' | 'earlier'> & { rest: WaypointV2; earlier?: WaypointV2 }) | null;
};

function migratePhase(phase: PhaseV2): StoredPhase {
  if (phase.kind !== 'sharp') return phase;
  const { kind, steps, refinement, timeStep, pressure, clearance, safeTravel, nudged, nudges, travel, keepsUp } = phase;
  const { work, following, departure, coarser, audited, trustRadius } = phase;
  return {
    kind,
    steps,
    refinement,
    timeStep,
    longestStep: TIME_STEPS.longest,
    radius: trustRadius,
    pressure,
    clearance,
    safeTravel,
    drawn: false,
    mark: [],
    idle: 0,
    stiffening: 1,
    nudged,
    nudges,
    residual: 0,
    travel,
    keepsUp,
    work,
    following,
    departure,
    coarser,
    audited,
  };
}

const migrateBodies = (bodies: readonly BodyV2[]): StoredBody[] =>
  bodies.map((body) => ({ ...body, phase: migratePhase(body.phase) }));
const migrateWaypoint = (rest: WaypointV2): StoredWaypoint => ({ ...rest, bodies: migrateBodies(rest.bodies) });

export function fromVersion2({ bodies, search, ...state }: StateV2): StoredState {
  return {
    ...state,
    bodies: migrateBodies(bodies),
    search: search && {
      ...search,
      rest: migrateWaypoint(search.rest),
      earlier: search.earlier && migrateWaypoint(search.earlier),
    },
  };
}
