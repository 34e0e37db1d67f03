// Runs a schedule stage by stage to time it: by timestamp queries where the device has them, else by separate submits.

import type { StageTimes } from '../backend.js';
import { stopwatch } from '../stopwatch.js';
import { MAP_READ, USAGE } from './flags.js';
import { guarded } from './guard.js';
import type { Dispatch } from './schedule.js';
import type { Workspace } from './workspace.js';

const TIMED = ['spread', 'fft', 'interpolate'] as const;
const STAGE_OF = { spread: 'spread', columns: 'fft', lines: 'fft', interpolate: 'interpolate' } as const;
const NANOSECONDS_PER_MS = 1e6;

type Encode = (encoder: GPUCommandEncoder, stage: number, descriptor?: GPUComputePassDescriptor) => void;

async function timeBySubmits(device: GPUDevice, encode: Encode, times: StageTimes): Promise<void> {
  const charge = stopwatch(times);
  for (const [stage, name] of TIMED.entries()) {
    await guarded(device, () => {
      const encoder = device.createCommandEncoder();
      encode(encoder, stage);
      device.queue.submit([encoder.finish()]);
      return device.queue.onSubmittedWorkDone();
    });
    charge(name);
  }
}

async function timeByQueries(device: GPUDevice, encode: Encode, times: StageTimes): Promise<void> {
  const count = 2 * TIMED.length;
  const querySet = device.createQuerySet({ type: 'timestamp', count });
  const resolved = device.createBuffer({ size: 8 * count, usage: USAGE.queryResolve | USAGE.copySource });
  const readback = device.createBuffer({ size: 8 * count, usage: USAGE.mapRead | USAGE.copyTarget });
  try {
    const encoder = device.createCommandEncoder();
    for (const stage of TIMED.keys()) {
      const timestampWrites = { querySet, beginningOfPassWriteIndex: 2 * stage, endOfPassWriteIndex: 2 * stage + 1 };
      encode(encoder, stage, { timestampWrites });
    }
    encoder.resolveQuerySet(querySet, 0, count, resolved, 0);
    encoder.copyBufferToBuffer(resolved, 0, readback, 0, resolved.size);
    device.queue.submit([encoder.finish()]);
    await readback.mapAsync(MAP_READ);
    const stamps = new BigUint64Array(readback.getMappedRange());
    for (const [stage, name] of TIMED.entries()) {
      times[name] += Math.max(0, Number(stamps[2 * stage + 1] - stamps[2 * stage])) / NANOSECONDS_PER_MS;
    }
  } finally {
    for (const resource of [querySet, resolved, readback]) resource.destroy();
  }
}

export function runTimed(
  device: GPUDevice,
  workspace: Workspace,
  group: GPUBindGroup,
  dispatches: readonly Dispatch[],
  times: StageTimes,
): Promise<void> {
  const encode: Encode = (encoder, stage, descriptor) => {
    const own = dispatches.filter(({ kernel }) => STAGE_OF[kernel.name] === TIMED[stage]);
    workspace.encode(encoder, group, own, descriptor);
  };
  return device.features.has('timestamp-query')
    ? guarded(device, () => timeByQueries(device, encode, times))
    : timeBySubmits(device, encode, times);
}
