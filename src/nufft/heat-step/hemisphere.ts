// A heat step of known answer and chosen size, for benchmarks: a hemisphere on the wall, with a line of targets
// through each source. Lengths are in σ.

import { Chebyshev } from '../../numerics/chebyshev.js';
import { gaussLegendre } from '../../numerics/gauss.js';
import { normalDistribution } from '../../numerics/normal.js';
import { type Diffusion, valuesPerTarget } from './diffusion.js';

const ERROR_SAMPLES = 200;
/** Its multiples fall evenly, and never in step with the lines of targets. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** The Gaussian is below the rounding of f64 from here on. */
const REACH = 9;

export interface HemisphereSize {
  radius: number;
  /** There are rings² sources. */
  rings: number;
  targetsPerLine: number;
  lineLength: number;
}

/** The paper's 3D step: 9,216 sources, 147,456 targets on lines of ±5√δt, and a box of 56 × 56 × 36 modes at 1e-5. */
export const PAPER_STEP: HemisphereSize = { radius: 14, rings: 96, targetsPerLine: 16, lineLength: 10 / Math.SQRT2 };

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

/** The largest error of a field, against the defining sum at a spread of its targets, or of its lines' middles. */
export function hemisphereError(job: Diffusion, field: Float64Array): number {
  const { sources, weights, targets } = job;
  const series = job.lines && new Chebyshev(valuesPerTarget(job));
  let worst = 0;
  for (let sample = 0; sample < ERROR_SAMPLES; sample++) {
    const i = Math.floor(((sample * GOLDEN_RATIO) % 1) * (targets.length / 3));
    const [x, y, z] = targets.subarray(3 * i, 3 * i + 3);
    const below = normalDistribution(-z);
    let sum = 0;
    for (let j = 0; j < weights.length; j++) {
      const squared = (sources[3 * j] - x) ** 2 + (sources[3 * j + 1] - y) ** 2;
      if (squared > REACH ** 2) continue;
      sum += weights[j] * Math.exp(-squared / 2) * (normalDistribution(sources[3 * j + 2] - z) - below);
    }
    worst = Math.max(worst, Math.abs((series?.value(field, i * series.count, 0) ?? field[i]) - sum / (2 * Math.PI)));
  }
  return worst;
}
