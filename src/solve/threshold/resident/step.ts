// Finds the next surfaces of a batch on the device. The host sets the contact line's headings and its angles, and picks
// the level.

import type { Piece } from '../../../compute/webgpu/surface/batch.js';
import { type Moved, Trips } from '../../../compute/webgpu/surface/trips.js';
import type { Workshop } from '../../../compute/webgpu/surface/workshop.js';
import type { Sizing } from '../../../mesh/edit/sizing.js';
import type { Surface } from '../../../mesh/mesh.js';
import type { GridKernel } from '../../../nufft/heat-step/kernel.js';
import { residentTiles } from '../../../nufft/heat-step/resident-tiles.js';
import type { ThresholdPhase } from '../../body.js';
import { lineClosures } from '../../topology/closures/lines.js';
import { BLEND_HEIGHT, COMBED_HEIGHT, COMBINGS } from '../flat-footing.js';
import { keepsVolume, LEVEL_DRIFT, MOST_REMAKES, sparedOf } from '../level.js';
import { type LineShape, lineFor } from '../line-shape.js';
import { pressureScale, type Surroundings } from '../surroundings.js';
import { WALL_REACH } from '../wall-term.js';
import { awaySurface } from './away.js';
import { ContactLine, lineOf } from './contact-line.js';
import { boundsOf, type Home, originOf, type Placement, unwrapped } from './lattice.js';
import { LevelSearch } from './level-search.js';
import { coarseSteps } from './tables.js';

export interface Request {
  surface: Surface;
  sigma: number;
  phase: ThresholdPhase;
  around: Surroundings;
  sizing: Sizing;
  /** Null where none is kept. */
  volume: number | null;
  /** Need only be rough. */
  area: number;
}

export interface Proposal {
  /** It is away. */
  surface: Surface;
  shape: LineShape;
  level: number;
  volume: number;
  largestOffset: number;
  normalMove: number;
  complete: boolean;
  keepsVolume: boolean;
  /** Whether it is sound, and has no film that might tear. */
  plain: boolean;
  /** Whether all its elements are in size and shape. */
  faultless: boolean;
  /** No gap that may close is narrower, up to the reach. */
  clearance(reach: number): number;
  /** Of the body's nodes. They are to be had until the device's next step. */
  fetchLines(): Promise<{ spans: Float64Array; offsets: Float64Array }>;
}

interface Device {
  shop: Workshop;
  kernel: GridKernel;
  homeOf(surface: Surface, sigma: number): Home;
  adopt(surface: Surface, home: Home): void;
}

/** One body's share. */
interface Stepper extends Request {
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

/** So often a level that misses its volume is sought more closely. */
const MOST_RETRIES = 2;

function pieceOf({ home, sigma, shape, around, sizing, surface }: Stepper, placement: Placement): Piece {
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
    spared: sparedOf(surface, shape.stencil),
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

const volumeOf = (stepper: Stepper, moved: readonly Moved[]): number =>
  shareOf(stepper, moved).reduce((sum, { volume }) => sum + volume, 0) * stepper.sigma ** 3;

const misses = (stepper: Stepper, moved: readonly Moved[]): boolean =>
  stepper.volume !== null && !keepsVolume(volumeOf(stepper, moved) - stepper.volume, stepper.volume);

const isComplete = (stepper: Stepper, moved: readonly Moved[]): boolean =>
  shareOf(stepper, moved).reduce((sum, { missing }) => sum + missing, 0) <=
  sparedOf(stepper.surface, stepper.shape.stencil);

/** A body that has its level goes along with the others, and finds the same again. */
async function findLevels(trips: Trips, steppers: readonly Stepper[], kernel: GridKernel): Promise<Moved[]> {
  const each = <Entry>(entry: (stepper: Stepper) => Entry): Entry[] =>
    steppers.flatMap((stepper) => stepper.lines.map(() => entry(stepper)));
  const land = ({ lines, landedAt, phase }: Stepper) => lines.map((line) => line.land(landedAt, phase.lineFrozen));
  const landings = steppers.map(land);
  const coarse = steppers.flatMap(({ home }) => home.pieces.map((piece) => coarseGridOf(piece, kernel)));
  trips.land(landings.flat());
  const retries = steppers.map(() => 0);
  for (;;) {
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
    const moved = await trips.move(
      each(({ search }) => search.level),
      coarse,
    );
    for (const [s, stepper] of steppers.entries()) {
      if (misses(stepper, moved) && isComplete(stepper, moved) && retries[s]++ < MOST_RETRIES)
        stepper.search.reopen(true);
    }
    if (steppers.every(({ search }) => search.settled)) return moved;
  }
}

function movedPlacement(placement: Placement, { low, high, line: bits }: Moved): Placement {
  const origin = originOf(placement);
  const line = new Float64Array(placement.line.length);
  for (let c = 0; c < 2; c++)
    for (let i = 0; i < bits[c].length; i++) line[3 * i + c] = unwrapped(bits[c][i], origin[c]);
  const [least, most] = [low, high].map((end) => end.map((steps, c) => origin[c] + steps));
  return { ...placement, low: least, high: most, line };
}

function proposalOf(stepper: Stepper, all: readonly Moved[], trips: Trips, device: Device): Proposal {
  const { home: before, shape, sigma, around, first } = stepper;
  const moved = shareOf(stepper, all);
  const pieces = before.pieces.map((piece, p) => movedPlacement(piece, moved[p]));
  const home: Home = { unit: before.unit, side: before.side ? 0 : 1, pieces };
  const surface = awaySurface(stepper.surface.mesh, boundsOf(home));
  device.adopt(surface, home);
  const complete = isComplete(stepper, all);
  const most = (key: 'largestOffset' | 'normalMove'): number =>
    moved.reduce((best, own) => Math.max(best, own[key]), 0);
  return {
    surface,
    shape,
    level: stepper.search.level,
    volume: volumeOf(stepper, all),
    largestOffset: most('largestOffset'),
    normalMove: sigma * most('normalMove'),
    complete,
    keepsVolume: !misses(stepper, all),
    plain: moved.every(({ sound, hasFilm }) => sound && !hasFilm),
    faultless: moved.every(({ faults }) => faults === 0),
    clearance: (reach) =>
      pieces.reduce((least, piece, p) => {
        const [narrowest] = lineClosures(lineOf(piece, home.unit), around.solid, reach, 1);
        return moved[p].facing ? 0 : Math.min(least, narrowest?.width ?? reach, moved[p].dip * home.unit);
      }, reach),
    async fetchLines() {
      const { nodeCount } = surface.mesh;
      const [spans, offsets] = [new Float64Array(3 * nodeCount), new Float64Array(nodeCount)];
      const length = shape.reach * sigma;
      await trips.fetchLines(first, pieces.length, (directions, roots, p) => {
        const { nodes } = pieces[p].part;
        for (let i = 0; i < nodes.length; i++) {
          for (let c = 0; c < 3; c++) spans[3 * nodes[i] + c] = length * directions[4 * i + c];
          offsets[nodes[i]] = complete && Math.abs(roots[4 * i]) === 1 ? 0 : roots[4 * i];
        }
      });
      return { spans, offsets };
    },
  };
}

export async function stepOnDevice(device: Device, requests: readonly Request[]): Promise<Proposal[]> {
  let pieceCount = 0;
  const steppers = requests.map((request): Stepper => {
    const { surface, sigma, phase, volume, area } = request;
    const home = device.homeOf(surface, sigma);
    const lines = home.pieces.map((piece) => new ContactLine(piece, home.unit, sigma));
    const search = new LevelSearch(volume, phase.level, -area * sigma * Math.sqrt(2 * Math.PI));
    pieceCount += lines.length;
    const first = pieceCount - lines.length;
    return {
      ...request,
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
  );
  const tiles = pieces.map(({ stepper, placement }) => tilesOf(stepper, placement, device.kernel));
  const lines = steppers.flatMap((stepper) => stepper.lines);
  const sampled = await trips.diffuse(
    tiles,
    lines.map(({ headings }) => headings),
    COMBINGS,
  );
  for (const [p, { stepper }] of pieces.entries()) lines[p].receive(sampled[p], stepper.shape, stepper.around);
  const moved = await findLevels(trips, steppers, device.kernel);
  return steppers.map((stepper) => proposalOf(stepper, moved, trips, device));
}
