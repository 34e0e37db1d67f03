// What a page draws from. It stands apart so that the public types need few of WebGPU's.

/** As `VertexBuffers`, on the device. They stay the simulation's, and are good until it is asked for them again. */
export interface DeviceBuffers {
  vertices: GPUBuffer;
  indices: GPUBuffer;
  vertexCount: number;
  indexCount: number;
}
