// The bounds of the trust region.

/** In units of the drop's size: the furthest that one step moves the surface. */
export const WIDEST_RADIUS = 0.2;
/** The line looks as far as the radius. After a short step that is still so far, to keep edges just beside it in sight. */
export const NARROWEST_RADIUS = 0.005;
/** The most that a step may shear or stretch an element. Within it, area and volume are close to quadratic. */
export const MOST_STRAIN = 0.4;
/** In the drop's own time scale. A motion that grows more slowly than the longest step counts as neutral. */
export const TIME_STEPS = { shortest: 1e-7, heldUp: 0.0003, longest: 100, leastLongest: 0.05, ratio: 4 };
