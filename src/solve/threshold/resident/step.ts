// Finds the next surfaces of a batch on the device. The host sets the contact line's headings and its angles, and picks
// the level.

import type { Piece } from '../../../compute/webgpu/surface/batch.js';
import { type Moved, Trips } from '../../../compute/webgpu/surface/trips.js';
import type { Workshop } from '../../../compute/webgpu/surface/workshop.js';
import type { Surface } from '../../../mesh/mesh.js';
import type { GridKernel } from '../../../nufft/heat-step/kernel.js';
import { residentTiles } from '../../../nufft/heat-step/resident-tiles.js';
import { sigmaOf } from '../../resolution.js';
import { lineClosures } from '../../topology/closures/lines.js';
import { BLEND_HEIGHT, COMBED_HEIGHT, COMBINGS } from '../flat-footing.js';
import { LEVEL_DRIFT, MOST_REMAKES, mostRootless } from '../level.js';
import { type LineShape, leadingMove, lineFor } from '../line-shape.js';
import { pressureScale } from '../surroundings.js';
import { roughArea, type Seen, type Task } from '../task.js';
import { WALL_REACH } from '../wall-term.js';
import { awaySurface } from './away.js';
import { ContactLine, lineOf } from './contact-line.js';
import { withoutFolds } from './folds.js';
import { boundsOf, type Home, originOf, type Placement, unwrapped } from './lattice.js';
import { LevelSearch } from './level-search.js';
import { coarseSteps } from './tables.js';

export interface Proposal extends Required<Seen> {
  /** It is away. */
  surface: Surface;
  shape: LineShape;
  level: number;
  lastMove: number;
  normalMove: number;
  complete: boolean;
  /** Whether it needs no repair. */
  sound: boolean;
  /** Whether the surface that it came from has a film that might tear. */
  hasFilm: boolean;
  /** As in a `LevelSet`. */
  vanishing(): Uint8Array;
}

interface Device {
  shop: Workshop;
  kernel: GridKernel;
  homeOf(surface: Surface, sigma: number): Home;
  adopt(surface: Surface, home: Home): void;
}

/** One body's share. */
interface Stepper extends Task {
  surface: Surface;
  sigma: number;
  home: Home;
  shape: LineShape;
  lines: ContactLine[];
  search: LevelSearch;
  /** Its first piece in the batch. */
  first: number;
  /** The level for which the line last landed, and how often it has done so again. */
  landedAt: number;
  remakes: number;
}

function pieceOf({ home, sigma, shape, around, sizing }: Stepper, placement: Placement): Piece {
  const origin = originOf(placement);
  const [x, , z] = origin.map((steps) => steps * home.unit);
  const { alongX, alongZ, originX } = around.potential;
  const slope = [alongX * (x - originX) + alongZ * z, alongX * sigma, alongZ * sigma];
  const task = {
    origin,
    reach: shape.reach,
    samples: shape.stencil.count,
    slope: slope.map((part) => -pressureScale(sigma) * part),
    sizing: [sizing.longest / sigma, sizing.longestOnRim(x, 0, 0) / sigma, sizing.shortest / sigma, sizing.turn],
    blend: [BLEND_HEIGHT, COMBED_HEIGHT],
  };
  return { slot: placement.slot, side: home.side, rimCount: placement.line.length / 3, task };
}

function tilesOf({ home, sigma, shape: { reach } }: Stepper, placement: Placement, kernel: GridKernel) {
  const inSigmas = (steps: readonly number[]): number[] => steps.map((count) => count * (home.unit / sigma));
  const nodes = { low: inSigmas(placement.low), high: inSigmas(placement.high) };
  const depth = placement.line.length > 0 ? WALL_REACH + 2 * reach : null;
  return residentTiles({ nodes, origin: inSigmas(originOf(placement)), reach, depth }, kernel);
}

/** With a cell to spare on each side of wherever the nodes may go. */
function coarseGridOf({ low, high }: Placement, kernel: GridKernel) {
  const cell = coarseSteps(kernel);
  return {
    corner: low.map((end) => end - 2 * cell),
    limit: low.map((end, c) => Math.floor((high[c] - end) / cell) + 5),
  };
}

const shareOf = <Entry>({ first, lines }: Stepper, all: readonly Entry[]): Entry[] =>
  all.slice(first, first + lines.length);

/** A body that has its level goes along with the others, and finds the same again. */
async function findLevels(trips: Trips, steppers: readonly Stepper[]): Promise<Moved[]> {
  const each = <Entry>(entry: (stepper: Stepper) => Entry): Entry[] =>
    steppers.flatMap((stepper) => stepper.lines.map(() => entry(stepper)));
  const land = ({ lines, landedAt, body }: Stepper) => lines.map((line) => line.land(landedAt, body.phase.lineFrozen));
  const landings = steppers.map(land);
  trips.land(landings.flat());
  while (steppers.some(({ search }) => !search.settled)) {
    const volumes = await trips.volumesAt(each(({ search }) => search.levels));
    let landed = false;
    for (const [s, stepper] of steppers.entries()) {
      const { search, lines, sigma } = stepper;
      if (search.settled) continue;
      search.receive(
        [0, 1, 2, 3].map((k) => shareOf(stepper, volumes).reduce((sum, own) => sum + own[k], 0) * sigma ** 3),
      );
      const drifted = search.settled && Math.abs(search.level - stepper.landedAt) > LEVEL_DRIFT;
      if (!drifted || !lines.some((line) => line.followsLevel) || stepper.remakes++ >= MOST_REMAKES) continue;
      stepper.landedAt = search.level;
      landings[s] = land(stepper);
      search.reopen();
      landed = true;
    }
    if (landed) trips.land(landings.flat());
  }
  return trips.move(each(({ search }) => search.level));
}

function movedPlacement(placement: Placement, { low, high, line: bits }: Moved): Placement {
  const origin = originOf(placement);
  const line = new Float64Array(placement.line.length);
  for (let c = 0; c < 2; c++)
    for (let i = 0; i < bits[c].length; i++) line[3 * i + c] = unwrapped(bits[c][i], origin[c]);
  const [least, most] = [low, high].map((end) => end.map((steps, c) => origin[c] + steps));
  return { ...placement, low: least, high: most, line };
}

function proposalOf(stepper: Stepper, all: readonly Moved[], device: Device): Proposal {
  const { home: before, shape, sigma, around } = stepper;
  const moved = shareOf(stepper, all);
  const pieces = before.pieces.map((piece, p) => movedPlacement(piece, moved[p]));
  const home: Home = { unit: before.unit, side: before.side ? 0 : 1, pieces };
  const surface = awaySurface(stepper.surface.mesh, boundsOf(home));
  device.adopt(surface, home);
  const total = (key: 'volume' | 'missing' | 'runners'): number => moved.reduce((sum, own) => sum + own[key], 0);
  const most = (key: 'largestOffset' | 'normalMove'): number =>
    moved.reduce((best, own) => Math.max(best, own[key]), 0);
  return {
    surface,
    shape,
    level: stepper.search.level,
    volume: total('volume') * sigma ** 3,
    lastMove: leadingMove(shape.reach * most('largestOffset'), total('runners'), surface.mesh.nodeCount),
    normalMove: sigma * most('normalMove'),
    complete: total('missing') <= mostRootless(surface, shape.stencil),
    sound: moved.every(({ sound, drying }) => sound && !drying),
    hasFilm: moved.some(({ hasFilm }) => hasFilm),
    faultless: moved.every(({ faults }) => faults === 0),
    clearance: (reach) =>
      pieces.reduce((least, piece, p) => {
        const [narrowest] = lineClosures(lineOf(piece, home.unit), around.solid, reach, 1);
        return Math.min(least, narrowest?.width ?? reach, sigma * moved[p].gap);
      }, reach),
    vanishing() {
      const flags = new Uint8Array(surface.mesh.nodeCount);
      for (const [p, { part }] of pieces.entries()) for (const node of moved[p].vanishing) flags[part.nodes[node]] = 1;
      return flags;
    },
  };
}

export async function stepOnDevice(
  device: Device,
  tasks: readonly Task[],
  surfaces: readonly Surface[],
): Promise<Proposal[]> {
  let pieceCount = 0;
  const steppers = tasks.map((task, i): Stepper => {
    const [surface, sigma, { phase }] = [surfaces[i], sigmaOf(task.timeStep), task.body];
    const home = device.homeOf(surface, sigma);
    const lines = home.pieces.map((piece) => new ContactLine(piece, home.unit, sigma));
    const search = new LevelSearch(task.volume, phase.level, -roughArea(task) * sigma * Math.sqrt(2 * Math.PI));
    pieceCount += lines.length;
    const first = pieceCount - lines.length;
    return {
      ...{ ...task, surface, sigma },
      home,
      shape: lineFor(phase.lastMove),
      lines,
      search,
      first,
      landedAt: search.level,
      remakes: 0,
    };
  });
  const pieces = steppers.flatMap((stepper) => stepper.home.pieces.map((placement) => ({ stepper, placement })));
  const trips = new Trips(
    device.shop,
    pieces.map(({ stepper, placement }) => pieceOf(stepper, placement)),
    pieces.map(({ placement }) => coarseGridOf(placement, device.kernel)),
  );
  const tiles = pieces.map(({ stepper, placement }) => tilesOf(stepper, placement, device.kernel));
  const lines = steppers.flatMap((stepper) => stepper.lines);
  const sampled = await trips.diffuse(
    tiles,
    lines.map(({ headings }) => headings),
    COMBINGS,
  );
  for (const [p, { stepper }] of pieces.entries()) lines[p].receive(sampled[p], stepper.shape, stepper.around);
  const mendable = pieces.map(({ stepper, placement }) => ({ placement, unit: stepper.home.unit / stepper.sigma }));
  const moved = await withoutFolds(trips, mendable, await findLevels(trips, steppers));
  return steppers.map((stepper) => proposalOf(stepper, moved, device));
}
