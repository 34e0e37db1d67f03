// Version 1 of a checkpoint's state, and its migration to version 2.

import type { Stage } from '../solve/outcome.js';
import type { PhaseV2, StateV2 } from './snapshot-v2.js';
import type { StoredBody, StoredPhase, StoredState, StoredSurface } from './stored.js';

type Curved = { curved: StoredSurface };
type Numbers = { float64: number[] };

type Phase =
  | {
      kind: 'threshold';
      steps: number;
      level: number | null;
      stride: number;
      wear: number;
      slack: number;
      history: { image: Numbers; residual: Numbers }[];
    }
  | { kind: 'sharp'; pace: number; audited: Curved | null }
  | Pick<
      Extract<StoredPhase, { kind: 'rest' }>,
      'kind' | 'verdict' | 'layered' | 'reason' | 'stable' | 'errorEstimate'
    >;

type Body = Omit<StoredBody, 'surface' | 'phase'> & { surface: Curved; phase: Phase };

export interface SnapshotV1 {
  version: 1;
  state: Pick<StoredState, 'steps' | 'sharpSteps' | 'time' | 'timeStep' | 'events' | 'failure' | 'done'> & {
    bodies: Body[];
    stages: Stage[];
  };
}

function migratePhase({ phase, surface, volume }: Body): PhaseV2 {
  if (phase.kind === 'rest') return { ...phase, rival: null };
  if (phase.kind === 'threshold') {
    const { kind, steps, level, stride, wear, slack } = phase;
    const history = phase.history.map(({ image, residual }) => ({ image: image.float64, residual: residual.float64 }));
    return {
      kind,
      steps,
      level,
      lastMove: stride,
      travelSinceMeshCheck: wear,
      safeTravel: slack,
      history,
      lineFrozen: false,
    };
  }
  // Its coarser meshes saw smoothed edges, and say nothing of the error on exact ones. Refinement starts again.
  return {
    kind: 'sharp',
    steps: 0,
    refinement: 0,
    timeStep: phase.pace,
    trustRadius: 0.1,
    pressure: null,
    clearance: 0,
    safeTravel: 0,
    nudged: false,
    nudges: 0,
    travel: 0,
    keepsUp: false,
    work: 0,
    following: true,
    departure: { surface: surface.curved, volume },
    coarser: null,
    audited: phase.audited?.curved ?? null,
  };
}

/** Version 1 kept the measures of a ramp's past stages, and not their shapes. */
export function fromVersion1({ state }: SnapshotV1, ramped: boolean): StateV2 {
  return {
    ...state,
    bodies: state.bodies.map((body) => ({ ...body, surface: body.surface.curved, phase: migratePhase(body) })),
    stages: state.stages.map((measures) => ({ measures, warnings: [], setting: {}, shapes: [] })),
    inStage: ramped && !state.done,
    setting: {},
    course: null,
    search: null,
  };
}
