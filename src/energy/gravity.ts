// Gravity, as a potential energy per unit volume.

export interface Gravity {
  capillaryLength: number;
  /** Degrees. Downhill is +x. */
  tilt: number;
}

/** Gravity's potential, height/ℓ², is alongX·(x − originX) + alongZ·z. */
export interface Potential {
  alongX: number;
  alongZ: number;
  originX: number;
}

export function potentialOf({ gravity }: { gravity: Gravity | null }, originX: number): Potential {
  if (!gravity) return { alongX: 0, alongZ: 0, originX };
  const strength = 1 / gravity.capillaryLength ** 2;
  const tilt = (gravity.tilt * Math.PI) / 180;
  // sin(π) is not quite zero, and a hanging drop must not slide.
  return {
    alongX: gravity.tilt % 180 === 0 ? 0 : -strength * Math.sin(tilt),
    alongZ: strength * Math.cos(tilt),
    originX,
  };
}
