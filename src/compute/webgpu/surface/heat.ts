// The heat step of a batch that stays on the device: sort the sources, spread and filter, and read the target lines.

import { BLOCK, type Program } from '../../program.js';
import { TEXEL_WORDS } from '../memory.js';
import { turnsOf } from '../turns.js';
import type { Batch } from './batch.js';
import type { Resources } from './kernels.js';
import { groupsFor, planOf, type Task } from './plan.js';
import type { Workshop } from './workshop.js';

/** A box that holds the lines of some of a piece's nodes, and the sources within their reach. */
export interface GridTile {
  /** It spreads no points of its own, and interpolates none. */
  program: Program & Required<Pick<Program, 'spread'>>;
  /** As in a `Task`. */
  corner: readonly number[];
  core: readonly number[];
}

type OwnedTile = GridTile & { piece: number };

const SOURCES_PER_ELEMENT = 6;
/** For the elements that are cut into pieces. */
const HEADROOM = 1.25;
/** The passes of sources.wgsl. */
const [COUNT, LIST, RANK] = [0, 1, 2];

function recordTurn(
  shop: Workshop,
  batch: Batch,
  tiles: readonly OwnedTile[],
  capacity: number,
  encoder: GPUCommandEncoder,
  shared: Resources,
): void {
  let [nodeGroups, elementGroups, columnGroups, binWords, texels] = [0, 0, 0, 1, capacity];
  const programs: Program[] = [];
  const tasks = tiles.map(({ piece, program, corner, core }): Task => {
    const { shape, points } = program.spread;
    const { nodeCount, elementCount } = batch.pieces[piece].slot;
    const [columns, layers] = [(shape[0] * shape[1]) / BLOCK ** 2, points.limit[2]];
    const task = {
      ...batch.tasks[piece],
      ...{ corner, core, limit: points.limit, bins: binWords, columns: texels },
      groups: [nodeGroups, elementGroups, columnGroups],
      blocks: [shape[0] / BLOCK, shape[1] / BLOCK, shape[2]],
    };
    programs.push({
      ...program,
      spread: { ...program.spread, sorted: { records: 0, columns: texels, longestRun: 0 } },
    });
    nodeGroups += groupsFor(nodeCount);
    elementGroups += groupsFor(elementCount);
    columnGroups += groupsFor(columns);
    binWords += columns * (layers + 1);
    texels += columns * (2 + Math.floor(layers / TEXEL_WORDS));
    return task;
  });
  const { offsets, sizes } = shop.heat.prepare(programs);
  for (const [t, task] of tasks.entries()) task.grid = offsets[t].grids / TEXEL_WORDS;
  const cells = sizes.grids / TEXEL_WORDS;
  const [numbers, weights] = [shop.room('numbers', capacity), shop.room('weights', capacity)];
  const [sorted, gridCopy] = [shop.sorted.holding(TEXEL_WORDS * texels), shop.gridCopy.holding(sizes.grids)];
  const resources = {
    ...{ ...shared, numbers, weights, sorted, gridCopy, gridTarget: gridCopy },
    plan: shop.upload('tilePlan', planOf({ ...batch.header, capacity, cells }, tasks)),
    bins: shop.room('bins', binWords),
    // These programs have no output, but something must stand in its place.
    grids: shop.heat.bind(weights, numbers, sorted),
  };

  const { kernels } = shop;
  const sorting = encoder.beginComputePass();
  shop.clear(sorting, resources, 'bins', binWords);
  kernels.run(sorting, 'sortSources', elementGroups, resources, COUNT);
  kernels.run(sorting, 'layColumns', columnGroups, resources);
  kernels.run(sorting, 'sortSources', elementGroups, resources, LIST);
  kernels.run(sorting, 'sortSources', elementGroups, resources, RANK);
  sorting.end();
  shop.heat.encodeStage(encoder, 'spread');
  shop.heat.encodeStage(encoder, 'fft');
  const reading = encoder.beginComputePass();
  kernels.run(reading, 'copyGrids', groupsFor(cells), resources);
  kernels.run(reading, 'sampleLines', nodeGroups, resources);
  reading.end();
}

/** The sources for which a turn has room. Where it finds more, it is taken again. */
export function capacityFor(shop: Workshop, { pieces }: Batch): number {
  const plain = SOURCES_PER_ELEMENT * pieces.reduce((sum, { slot }) => sum + slot.elementCount, 0);
  return Math.ceil(HEADROOM * Math.max(plain, shop.sources));
}

/** Goes on with `first`, and returns the encoder of the last turn, which is still to be submitted. */
export function recordHeat(
  shop: Workshop,
  batch: Batch,
  tiles: readonly (readonly GridTile[])[],
  first: GPUCommandEncoder,
  shared: Resources,
): GPUCommandEncoder {
  const { device } = shop;
  const owned = tiles.flatMap((own, piece) => own.map((tile) => ({ ...tile, piece })));
  let encoder = first;
  for (const [k, turn] of turnsOf(owned, device).entries()) {
    if (k > 0) {
      device.queue.submit([encoder.finish()]);
      encoder = device.createCommandEncoder();
    }
    recordTurn(shop, batch, turn, capacityFor(shop, batch), encoder, shared);
  }
  return encoder;
}
