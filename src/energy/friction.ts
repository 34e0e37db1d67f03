// The friction of a moving contact line.

/** `slowness` is ζ/γ or μ/γ, in seconds per unit of length. */
export type LineLaw =
  { kind: 'friction'; slowness: number } | { kind: 'viscosity'; slowness: number; logRatio: number };
