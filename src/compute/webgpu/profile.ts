// Runs a schedule stage by stage to time it: by timestamp queries where the device has them, else by separate submits.

import type { StageTimes } from '../backend.js';
import { stopwatch } from '../stopwatch.js';
import { MAP_READ, USAGE } from './flags.js';
import { guarded } from './guard.js';
import { STAGES, type Workspace } from './workspace.js';

const NANOSECONDS_PER_MS = 1e6;

async function timeBySubmits(device: GPUDevice, workspace: Workspace, times: StageTimes): Promise<void> {
  const charge = stopwatch(times);
  for (const stage of STAGES) {
    await guarded(device, () => {
      const encoder = device.createCommandEncoder();
      workspace.encodeStage(encoder, stage);
      device.queue.submit([encoder.finish()]);
      return device.queue.onSubmittedWorkDone();
    });
    charge(stage);
  }
}

async function timeByQueries(device: GPUDevice, workspace: Workspace, times: StageTimes): Promise<void> {
  const count = 2 * STAGES.length;
  const querySet = device.createQuerySet({ type: 'timestamp', count });
  const resolved = device.createBuffer({ size: 8 * count, usage: USAGE.queryResolve | USAGE.copySource });
  const readback = device.createBuffer({ size: 8 * count, usage: USAGE.mapRead | USAGE.copyTarget });
  try {
    const encoder = device.createCommandEncoder();
    for (const [i, stage] of STAGES.entries()) {
      const timestampWrites = { querySet, beginningOfPassWriteIndex: 2 * i, endOfPassWriteIndex: 2 * i + 1 };
      workspace.encodeStage(encoder, stage, { timestampWrites });
    }
    encoder.resolveQuerySet(querySet, 0, count, resolved, 0);
    encoder.copyBufferToBuffer(resolved, 0, readback, 0, resolved.size);
    device.queue.submit([encoder.finish()]);
    await readback.mapAsync(MAP_READ);
    const stamps = new BigUint64Array(readback.getMappedRange());
    for (const [i, stage] of STAGES.entries()) {
      times[stage] += Math.max(0, Number(stamps[2 * i + 1] - stamps[2 * i])) / NANOSECONDS_PER_MS;
    }
  } finally {
    for (const resource of [querySet, resolved, readback]) resource.destroy();
  }
}

export function runTimed(device: GPUDevice, workspace: Workspace, times: StageTimes): Promise<void> {
  return device.features.has('timestamp-query')
    ? guarded(device, () => timeByQueries(device, workspace, times))
    : timeBySubmits(device, workspace, times);
}
