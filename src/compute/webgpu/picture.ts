// Vertex and index buffers on the device, for a page to draw: written there from the surfaces that stay, and uploaded for
// any others.

import type { DeviceBuffers } from './device-buffers.js';
import { USAGE } from './flags.js';
import { type Growing, growingBuffer } from './memory.js';

/** Six floats to a vertex. */
export interface HostPart {
  vertices: Float32Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
}

/** Follows the part that is uploaded. */
export interface DevicePart {
  vertexCount: number;
  indexCount: number;
  write(vertices: GPUBuffer, firstVertex: number, indices: GPUBuffer, firstIndex: number): void;
}

const FLOATS_PER_VERTEX = 6;
const FILLED = USAGE.storage | USAGE.copyTarget | USAGE.copySource;

export class Picture {
  private readonly vertices: Growing<GPUBuffer>;
  private readonly indices: Growing<GPUBuffer>;

  constructor(readonly device: GPUDevice) {
    this.vertices = growingBuffer(device, 'vertices', USAGE.vertex | FILLED);
    this.indices = growingBuffer(device, 'indices', USAGE.index | FILLED);
  }

  fill(host: HostPart, rest: DevicePart | null): DeviceBuffers {
    const [firstVertex, firstIndex] = [host.vertices.length / FLOATS_PER_VERTEX, host.indices.length];
    const [vertexCount, indexCount] = [firstVertex + (rest?.vertexCount ?? 0), firstIndex + (rest?.indexCount ?? 0)];
    const [vertices, indices] = [
      this.vertices.holding(FLOATS_PER_VERTEX * vertexCount),
      this.indices.holding(indexCount),
    ];
    if (firstIndex > 0) {
      this.device.queue.writeBuffer(vertices, 0, host.vertices);
      this.device.queue.writeBuffer(indices, 0, host.indices);
    }
    rest?.write(vertices, firstVertex, indices, firstIndex);
    return { vertices, indices, vertexCount, indexCount };
  }

  release(): void {
    this.vertices.release();
    this.indices.release();
  }
}
