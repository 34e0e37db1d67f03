// What a run reports of its free solids, beside their poses.

/** How the forces and torques on a free solid fall as it moves, with the liquid at rest. Turns count in radians. */
export interface Stiffness {
  motions: ('x' | 'y' | 'z' | 'rx' | 'ry' | 'rz')[];
  /** With a row and a column for each motion. */
  matrix: number[][];
}

/** The ways in which a free solid never comes to rest. */
export type Loss = 'collides' | 'sinks' | 'escapes';
