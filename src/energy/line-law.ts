// How fast a contact line moves: against friction, or by Cox and Voinov.

/** `slowness` is ζ/γ or μ/γ, in seconds per unit of length. */
export type LineLaw =
  { kind: 'friction'; slowness: number } | { kind: 'viscosity'; slowness: number; logRatio: number };

/** In seconds per unit of length. A line moves at cos θₑ − cos θ, or at θ³ − θₑ³, over this. */
export function resistanceOf(law: LineLaw): number {
  return law.kind === 'friction' ? law.slowness : 9 * law.logRatio * law.slowness;
}
