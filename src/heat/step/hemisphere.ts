// A heat step of known answer and chosen size, for benchmarks: a hemisphere on the wall, with a line of targets
// through each source. With its mirror image it is a ball, whose field has a closed form.

import { gaussLegendre } from '../../numerics/gauss.js';
import { normalDensity, normalDistribution } from '../../numerics/normal.js';
import type { Diffusion } from '../diffuser.js';

export interface HemisphereSize {
  /** In σ, as is `lineLength`. */
  radius: number;
  /** There are rings² sources. */
  rings: number;
  targetsPerLine: number;
  lineLength: number;
}

/** The paper's 3D step: 9,216 sources, 147,456 targets on lines of ±5√δt, and a box of 56 × 56 × 36 modes at 1e-5. */
export const PAPER_STEP: HemisphereSize = { radius: 14, rings: 96, targetsPerLine: 16, lineLength: 10 / Math.SQRT2 };

/** σ is 1. */
export function hemisphereStep({ radius, rings, targetsPerLine, lineLength }: HemisphereSize): Diffusion {
  const rule = gaussLegendre(rings);
  const weights = new Float64Array(rings * rings);
  const sources = new Float64Array(3 * weights.length);
  const targets = new Float64Array(targetsPerLine * sources.length);
  for (let j = 0; j < weights.length; j++) {
    const ring = Math.floor(j / rings);
    const polar = (Math.PI / 2) * rule.nodes[ring];
    const azimuth = (2 * Math.PI * j) / rings;
    const normal = [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)];
    weights[j] = (rule.weights[ring] * (Math.PI * radius) ** 2 * Math.sin(polar) * normal[2]) / rings;
    normal.forEach((component, axis) => {
      sources[3 * j + axis] = radius * component;
      for (let t = 0; t < targetsPerLine; t++) {
        const along = lineLength * (t / (targetsPerLine - 1) - 0.5);
        targets[3 * (j * targetsPerLine + t) + axis] = (radius + along) * component;
      }
    });
  }
  return { dimension: 3, sigma: 1, sources, weights, floor: 0, targets };
}

/** The field of a ball at a positive distance from its centre, both in σ. */
export function ballField(radius: number, distance: number): number {
  const [near, far] = [radius - distance, radius + distance];
  return normalDistribution(near) - normalDistribution(-far) - (normalDensity(near) - normalDensity(far)) / distance;
}
