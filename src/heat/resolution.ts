// Chooses every size in space from one spacing, and that from the domain's shape and the data's smoothness.

import { InputError } from '../errors.js';
import { type Domain, sides } from './domain/domain.js';
import type { ExtensionOptions } from './extension/stencil.js';
import { KERNEL_REACH } from './marching/ages.js';
import type { HeatProblem } from './problem.js';
import { roughness } from './roughness.js';

/** Checked before anything of that size is allocated. */
const LIMITS = { gridCells: 2_000_000, nodes: 60_000, recentValues: 30_000_000 };
/** Within these, powers of lengths stay in range, and the coordinates keep ten digits of the shape. */
const SCALE = { smallest: 1e-30, largest: 1e30, offset: 1e6 };
/** The grid is refined for the data's sake only up to this many cells, in 2D and in 3D. */
const CELL_BUDGET = { 2: 100_000, 3: 200_000 };
/**
 * Spacings across the domain's mean side, its shortest side, its reach, and the extension's window. Errors in space
 * are then near 1e-4.
 */
const ACROSS = {
  2: { mean: 64, shortest: 24, reach: 2, window: 12 },
  3: { mean: 20, shortest: 12, reach: 1.25, window: 8 },
};
/** In spacings. */
const NODE_SPACING = 1.25;
/** An extension wider than this many of the spacings that the data needs swings far beyond the data's range. */
const WIDTH_FOR_DATA = 8;
/** The extension's width, as a share of the shortest side. A narrow one changes fast in time, and so needs small steps. */
const WIDTH_SHARE = 0.45;
/** The share of the normals' free length that the extension may use. */
const SAFE_SHARE = 0.95;
/** The gap, in widths of the extension, that leaves room to balance the source. */
const BALANCING_GAP = 1.5;
const EXTENSION_SPAN = 2;
/** The misfit of a wave with ten points to its length, which is well resolved, and of one with six, which is not. */
const MISFIT = { resolved: 2e-4, rough: 3e-3 };
/** The misfit of smooth data falls as this power of the spacing. */
const MISFIT_ORDER = 6;
const LEAST_REFINEMENT = 0.85;

export interface ResolutionOptions {
  /** Of the grid. By default it follows the domain's shape and the data. */
  spacing?: number;
  /** How many derivatives of the initial data and the source match across the boundary. Default 3. */
  extensionOrder?: number;
}

export interface Resolution {
  spacing: number;
  nodeSpacing: number;
  /** δ = spacing², so that the first mode left out of the history has decayed by exp(−π²) = 5e-5. */
  localTime: number;
  /** Between the domain and its periodic images, beyond the reach of the extension and of the recent past. */
  gap: number;
  extension: ExtensionOptions;
  /**
   * Whether the source is offset outside the domain so that it adds no heat to the box. Otherwise the box keeps warming
   * while the solution settles, and the layer potential has ever more to cancel. It pays only in a long run.
   */
  balanceSource: boolean;
  /** The data that the spacing does not resolve, if any. */
  unresolved?: string;
}

function spacingForShape(domain: Domain): number {
  const { mean, shortest, reach, window } = ACROSS[domain.dimension];
  const lengths = sides(domain);
  return Math.min(
    lengths.reduce((a, b) => a * b) ** (1 / domain.dimension) / mean,
    Math.min(...lengths) / shortest,
    domain.reach / reach,
    domain.clearance / window,
  );
}

function checkScale(domain: Domain): void {
  const size = Math.max(...sides(domain));
  if (!(Math.max(...domain.lower.map(Math.abs)) <= SCALE.offset * size)) {
    throw new InputError(`domain: lies more than ${SCALE.offset} times its size from the origin. Move the origin.`);
  }
  if (!(size >= SCALE.smallest && size <= SCALE.largest)) {
    throw new InputError(`domain: its size must be from ${SCALE.smallest} to ${SCALE.largest}. Use another unit.`);
  }
}

function checkSize({ domain, timeStep, endTime }: HeatProblem, spacing: number, gap: number, cause: string): void {
  const over = (count: number, what: string, limit: number): string =>
    `needs ${count.toPrecision(2)} ${what}, and the limit is ${limit}`;
  const cells = sides(domain).reduce((product, side) => (product * (side + gap)) / spacing, 1);
  if (!(cells <= LIMITS.gridCells)) throw new InputError(`${cause}: it ${over(cells, 'grid cells', LIMITS.gridCells)}`);
  const { count } = domain.nodes(NODE_SPACING * spacing);
  if (count > LIMITS.nodes) throw new InputError(`${cause}: it ${over(count, 'boundary nodes', LIMITS.nodes)}`);
  const recent = (count * Math.min(spacing ** 2, endTime)) / timeStep;
  if (recent > LIMITS.recentValues) {
    throw new InputError(`timeStep: is too fine: the recent past ${over(recent, 'values', LIMITS.recentValues)}`);
  }
}

export function chooseResolution(problem: HeatProblem, options: ResolutionOptions = {}): Resolution {
  const { domain, boundary } = problem;
  checkScale(domain);
  const { window } = ACROSS[domain.dimension];
  const coarsest = spacingForShape(domain);
  const widest = Math.min(
    Math.max(WIDTH_SHARE * Math.min(...sides(domain)), window * coarsest),
    SAFE_SHARE * domain.clearance,
  );
  const boxSize = sides(domain).reduce((product, side) => product * (side + widest), 1);
  const finest = options.spacing ?? (boxSize / CELL_BUDGET[domain.dimension]) ** (1 / domain.dimension);

  let spacing = Math.min(coarsest, options.spacing ?? coarsest);
  checkSize(problem, spacing, widest, spacing < coarsest ? 'spacing: is too fine' : 'domain: is too slender');
  let data = roughness(problem, spacing, NODE_SPACING * spacing);
  const resolving = (misfit: number): number => spacing * (MISFIT.resolved / misfit) ** (1 / MISFIT_ORDER);
  while (data.misfit > MISFIT.resolved && spacing > finest) {
    spacing = Math.max(finest, Math.min(resolving(data.misfit), LEAST_REFINEMENT * spacing));
    data = roughness(problem, spacing, NODE_SPACING * spacing);
  }

  const wanted = Math.max(widest / 2, window * spacing, WIDTH_FOR_DATA * resolving(data.misfitInside));
  const width = Math.min(widest, wanted);
  const shrinking = { from: width, to: Math.min(width, (SAFE_SHARE * domain.depth) / EXTENSION_SPAN) };
  const settles = boundary.kind === 'dirichlet' || (boundary.kind === 'robin' && boundary.kappa > 0);
  const balanceSource = !!problem.source && settles && problem.endTime > (Math.min(...sides(domain)) / 2) ** 2;
  return {
    spacing,
    nodeSpacing: NODE_SPACING * spacing,
    localTime: spacing ** 2,
    gap: Math.max(balanceSource ? BALANCING_GAP * width : width, KERNEL_REACH * spacing),
    extension: { order: options.extensionOrder ?? 3, span: EXTENSION_SPAN, width, shrinking },
    balanceSource,
    unresolved: data.misfit > MISFIT.rough ? data.key : undefined,
  };
}
