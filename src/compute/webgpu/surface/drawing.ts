// Pieces that stay on the device, as a part of a picture.

import type { DevicePart } from '../picture.js';
import { Batch, type Piece } from './batch.js';
import { planOf } from './plan.js';
import type { Workshop } from './workshop.js';

const INDICES_PER_ELEMENT = 12;

/** Each piece's task is as drawing.wgsl describes. */
export function drawingOf(shop: Workshop, pieces: readonly Piece[]): DevicePart {
  const { header, tasks, nodeGroups } = new Batch(pieces);
  let [vertexCount, indexCount] = [0, 0];
  const starts = pieces.map(({ slot }) => {
    const start = [vertexCount, indexCount];
    vertexCount += slot.nodeCount;
    indexCount += INDICES_PER_ELEMENT * slot.elementCount;
    return start;
  });
  const write: DevicePart['write'] = (vertices, firstVertex, indices, firstIndex) => {
    const placed = tasks.map((task, p) => ({
      ...task,
      grid: firstVertex + starts[p][0],
      bins: firstIndex + starts[p][1],
    }));
    const encoder = shop.device.createCommandEncoder();
    const resources = {
      ...{ ...shop.lasting, vertices, indices },
      plan: shop.upload('drawingPlan', planOf(header, placed)),
      sums: shop.room('drawingSums', 3 * header.stride),
    };
    const pass = encoder.beginComputePass();
    shop.clear(pass, resources, 'sums', 3 * header.stride);
    shop.kernels.run(pass, 'orient', header.elementGroups, resources);
    shop.kernels.run(pass, 'writeVertices', nodeGroups, resources);
    shop.kernels.run(pass, 'writeTriangles', header.elementGroups, resources);
    pass.end();
    shop.device.queue.submit([encoder.finish()]);
  };
  return { vertexCount, indexCount, write };
}
