// All that an engine knows between two rounds. It is plain data, replaced and never changed.

import type { Surface } from '../mesh/surface.js';
import type { Body, Doubt } from '../solve/body.js';
import type { Balance } from '../solve/free/balance.js';
import type { SharedSymmetry } from '../solve/lopsided.js';
import type { LimitEvent, LimitPoint, PassedSlip, Stage, TopologyEvent } from '../solve/outcome.js';
import type { Bath, Setting } from '../solve/problem.js';
import type { Way } from '../solve/quantities.js';

/** A stage that is over. */
export interface PastStage {
  measures: Stage;
  warnings: string[];
  setting: Setting;
  /** Its drops, each with the thickness of its bent layer. */
  shapes: { surface: Surface; layer: number; flux?: Float64Array; bath?: Bath }[];
}

/** A run of held edges of a contact line. In 2D, a held point. */
export interface HeldStretch {
  /** Their middles, with their margins in radians at the last rest. */
  points: { at: number[]; onEdge: boolean; margin: number }[];
  /** Of its body. */
  size: number;
  /** Whether line that is not held goes on from each end. */
  peels: boolean[];
}

/** The centroid of all drops, and the extent of the largest. */
export interface Whereabouts {
  centroid: number[];
  low: number[];
  high: number[];
}

/** A resting place on the way to a limit, and the quantity's value there. */
export interface Waypoint {
  bodies: Body[];
  time: number;
  events: number;
  value: number;
  /** Older checkpoints have none. */
  setting?: Setting;
  stretches?: HeldStretch[];
  /** In a search until the liquid slides. */
  whereabouts?: Whereabouts;
}

/** How far fed liquid has gone in a stride, before any change of topology. The body that has gone furthest counts. */
export interface Stray {
  went: number;
  /** As in its phase. */
  excess?: number;
  /** Those two when it last came to bear more, and in sizes the furthest that it has gone without. */
  gain?: { went: number; excess: number };
  inVain: number;
}

/** The way to a limit. */
export interface Search {
  /** Older checkpoints have none. */
  way?: Way;
  /** The last resting place, and one well before it. */
  rest: Waypoint;
  earlier?: Waypoint;
  /** The value being tried. */
  value: number;
  /** The length of the next stride, as a part of the longest, and how many of that length have held. */
  stride: number;
  held: number;
  /** Strides in which a mesh has given way. */
  failures?: number;
  stray?: Stray;
  /** The pressure at which the last stride that failed puts the fold. */
  aim?: number;
  /** The event, once it is placed to the tolerance. The last resting place is then being refined. */
  found: LimitEvent | null;
}

/** A stretch of a clock, in seconds, over which some quantities go steadily from their `start` to their `goal`. */
export interface Span {
  from: number;
  /** Null where it lasts until the run's end, or until the liquid rests. */
  to: number | null;
  start: Setting;
  goal: Setting;
}

export interface ClockState {
  /** In seconds: the last instant accepted, and that of the start or the last change from outside. */
  elapsed: number;
  since: number;
  span: Span;
  /** The clock is `stopped` for a change that takes no time, and has `ended` a span in which the liquid all but rests. */
  mode: 'ticking' | 'checking' | 'stopped' | 'ended';
  /** The state at `elapsed`, while a tick or a check is under way. `events` is their number. */
  accepted: { bodies: Body[]; setting: Setting; time: number; events: number } | null;
  tickEnd: number;
  /** The length of tick that the last one's error asks for, and how often this one has been taken back. */
  step: number | null;
  retries: number;
  /** So far: in seconds, and relative to the sizes and the rates. */
  timeError: number;
  meshError: number;
  /** The highest mean speed that a line has had. */
  fastest: number;
  doubt?: Doubt;
}

/** A timed run with a wider kernel. `time` is that of its slowest drop, or that at which its last one vanished. */
export interface Twin {
  bodies: Body[];
  time: number;
}

/** Of a timed run that has ended. The error of the forces is relative to the pull of a contact line around each drop. */
export interface Verdict {
  errorEstimate: number;
  forceError: number;
  doubt?: { cause: 'blurred' | 'differs' | 'alone' | 'costly'; at: number[] };
}

export interface TimedCheck {
  /** As in `Problem`. */
  fineness: number;
  /** Null once it has been compared, or where it has failed. */
  twin: Twin | null;
  /** Nodes times steps, since the run last started. */
  work: number;
  /** Whether the run has been changed from outside, so that it cannot start again. */
  changed: boolean;
  verdict?: Verdict;
}

export interface RunState {
  bodies: Body[];
  steps: number;
  sharpSteps: number;
  time: number;
  timeStep: number;
  events: TopologyEvent[];
  stages: PastStage[];
  /** Whether the next rest, once the course is run, ends a stage. */
  inStage: boolean;
  /** The tilt, gap and voltages that have replaced the problem's. */
  setting: Setting;
  /** Where slow changes are still to go. */
  course: Setting | null;
  /** While fed liquid moves outside a search: where it set out from, the events until then, and whether that was a guess. */
  outset?: { bodies: Body[]; events: number; guessed: boolean };
  search: Search | null;
  /** While free solids are on their way. */
  balance?: Balance;
  /** Undefined until a search has ended. */
  limit?: LimitEvent | null;
  limitPath?: LimitPoint[];
  slips?: PassedSlip[];
  /** What every resting place must have, unless the solid or gravity lacks it. */
  symmetry?: SharedSymmetry;
  /** Whether the next stage's drops are to land. They have by the end of the round. */
  landing?: boolean;
  clock?: ClockState;
  check?: TimedCheck;
  /** Why the dynamics broke down, if they did. */
  failure: string | null;
  done: boolean;
}
