// Drops centred on a two-material pattern, in terms that sessile and its peers share.

export interface PatternedDrop {
  /** A stripe runs along x. A cross is that stripe and one along y. */
  pattern: 'stripe' | 'rectangle' | 'cross';
  /** The patch, or its band, is |x| < halfX and |y| < halfY. A stripe ignores halfX. */
  halfX: number;
  halfY: number;
  /** Young angles in degrees. */
  background: number;
  patch: number;
  /** The drop starts as a hemisphere of this radius. */
  radius: number;
}

export const CASES = {
  cross: { pattern: 'cross', halfX: 0.05, halfY: 0.05, background: 45, patch: 120, radius: 0.3 },
  stripe: { pattern: 'stripe', halfX: 0.15, halfY: 0.15, background: 110, patch: 50, radius: 0.2 },
  rectangle: { pattern: 'rectangle', halfX: 0.35, halfY: 0.18, background: 120, patch: 60, radius: 0.23 },
} as const satisfies Record<string, PatternedDrop>;

/** The same problem as a scene, with every choice of method left to the engine. */
export function sceneOf({ pattern, halfX, halfY, background, patch, radius }: PatternedDrop) {
  const band = (axis: 'x' | 'y', half: number) =>
    ({ shape: 'stripe', axis, center: 0, width: 2 * half, angle: patch }) as const;
  const patches = {
    stripe: [band('y', halfY)],
    cross: [band('x', halfX), band('y', halfY)],
    rectangle: [{ shape: 'rectangle' as const, center: [0, 0], size: [2 * halfX, 2 * halfY], angle: patch }],
  }[pattern];
  return { substrate: { angle: background, patches }, drops: [{ center: [0, 0], radius }] };
}
