// What crosses between the host and a device, and how long the host waits for it. It watches the device's own methods, and
// so trusts nothing that the engine says of itself.

export interface Traffic {
  bytes: number;
  roundTrips: number;
  /** Milliseconds in submitting work, which a software adapter does there and then, and in awaiting it. */
  waited: number;
}

const meters = new WeakMap<GPUDevice, Traffic>();

function bytesIn(data: GPUAllowSharedBufferSource, offset = 0, size?: number): number {
  const each = 'BYTES_PER_ELEMENT' in data ? (data.BYTES_PER_ELEMENT as number) : 1;
  return size === undefined ? data.byteLength - each * offset : each * size;
}

function watchReads(buffer: GPUBuffer, traffic: Traffic): GPUBuffer {
  const mapAsync = buffer.mapAsync.bind(buffer);
  buffer.mapAsync = async (mode, offset = 0, size = buffer.size - offset) => {
    const start = performance.now();
    await mapAsync(mode, offset, size);
    traffic.bytes += size;
    traffic.roundTrips++;
    traffic.waited += performance.now() - start;
    return undefined;
  };
  return buffer;
}

/** The totals since the first call, which must come before the device has any buffer. */
export function trafficOf(device: GPUDevice): Traffic {
  const known = meters.get(device);
  if (known) return { ...known };
  const traffic = { bytes: 0, roundTrips: 0, waited: 0 };
  meters.set(device, traffic);
  const { queue } = device;
  const [createBuffer, submit] = [device.createBuffer.bind(device), queue.submit.bind(queue)];
  const [writeBuffer, writeTexture] = [queue.writeBuffer.bind(queue), queue.writeTexture.bind(queue)];
  Object.defineProperty(device, 'queue', { value: queue });
  device.createBuffer = (descriptor) => watchReads(createBuffer(descriptor), traffic);
  queue.writeBuffer = (buffer, at, data, ...range) => {
    traffic.bytes += bytesIn(data, ...range);
    return writeBuffer(buffer, at, data, ...range);
  };
  queue.writeTexture = (texture, data, layout, size) => {
    traffic.bytes += data.byteLength;
    return writeTexture(texture, data, layout, size);
  };
  queue.submit = (commands) => {
    const start = performance.now();
    submit(commands);
    traffic.waited += performance.now() - start;
    return undefined;
  };
  return { ...traffic };
}
