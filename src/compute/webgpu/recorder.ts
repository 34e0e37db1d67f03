// Records a program into the caller's own command encoder, between the caller's own buffers.

import { InputError } from '../../errors.js';
import type { Recorder } from '../backend.js';
import type { Program } from '../program.js';
import { USAGE } from './flags.js';
import { throwIfLost } from './guard.js';
import { checkFits, type Growing, growingBuffer } from './memory.js';
import { footprint } from './schedule.js';
import { Workspace } from './workspace.js';

function checkBuffer(name: string, buffer: GPUBuffer, reals: number): void {
  if (!(buffer.usage & USAGE.storage)) throw new InputError(`${name}: the buffer needs the usage STORAGE`);
  if (buffer.size < 4 * reals)
    throw new InputError(`${name}: the buffer has ${buffer.size} bytes, and needs ${4 * reals}`);
}

export class GpuRecorder implements Recorder {
  private readonly workspace: Workspace;
  /** Stands for the buffer of no points, since an empty one cannot be bound. */
  private readonly placeholder: Growing<GPUBuffer>;

  /** `owner` is the back end, which must know what to free. */
  constructor(
    private readonly device: GPUDevice,
    private readonly owner: { adopt(recorder: Recorder): void; disown(recorder: Recorder): void },
  ) {
    this.workspace = new Workspace(device);
    this.placeholder = growingBuffer(device, 'placeholder', USAGE.storage);
  }

  record(program: Program, encoder: GPUCommandEncoder, input: GPUBuffer, output: GPUBuffer): void {
    this.owner.adopt(this);
    throwIfLost(this.device);
    checkBuffer('input', input, program.sizes.input);
    checkBuffer('output', output, program.sizes.output);
    if (input === output) throw new InputError('output: must be another buffer than the input');
    checkFits(this.device, footprint(program));
    this.workspace.prepare([program]);
    const bound = (buffer: GPUBuffer, reals: number) => (reals > 0 ? buffer : this.placeholder.holding(0));
    this.workspace.bind(bound(input, program.sizes.input), bound(output, program.sizes.output));
    this.workspace.encode(encoder);
  }

  release(): void {
    this.workspace.release();
    this.placeholder.release();
    this.owner.disown(this);
  }
}
