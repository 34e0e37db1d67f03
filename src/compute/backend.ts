// The one interface to the hardware. Nothing above it asks which device it has.

import type { Program } from './program.js';

export type Precision = 'f32' | 'f64';
export type Reals = Float32Array | Float64Array;

export interface Job {
  program: Program;
  input: Reals;
  /** Multiplies the input before it is rounded to the back end's precision. */
  scale?: number;
  /** Room for the output, which is otherwise a new array. */
  output?: Float64Array;
}

/** Milliseconds. `bin` is the host's work on the points, and `fft` includes the spectral multiply. */
export type StageTimes = Record<'bin' | 'spread' | 'fft' | 'interpolate' | 'transfer', number>;

/** Keeps one program's points and grids on the device, for a caller who has its own buffers there. */
export interface Recorder {
  record(program: Program, encoder: GPUCommandEncoder, input: GPUBuffer, output: GPUBuffer): void;
  /** Frees its memory, until it records again. */
  release(): void;
}

export interface Backend {
  readonly kind: 'webgpu' | 'cpu';
  /** Names the hardware, for people. */
  readonly adapter: string;
  readonly precision: Precision;
  /** With WebGPU only. */
  readonly device?: GPUDevice;
  /**
   * Why `auto` gave up its GPU.
   * @internal
   */
  readonly warnings?: readonly string[];
  /**
   * Each job's output, whose bits depend on that job and the hardware alone. `auto` picks the hardware by the size of
   * the batch. A job's arrays must not change until the promise settles.
   * Given `times`, it adds the time of each stage to them, and may run slower.
   * @internal
   */
  run(jobs: readonly Job[], times?: StageTimes): Promise<Float64Array[]>;
  /**
   * The device on which surfaces of so many nodes in all should stay while they step, if any.
   * @internal
   */
  deviceFor?(nodes: number): Promise<GPUDevice | null>;
  /**
   * Told that work on that device failed. Throws the error, unless the CPU can take over.
   * @internal
   */
  abandon?(error: unknown): void;
  /** @internal */
  readonly createRecorder?: () => Recorder;
  /** Frees all that the back end allocated. A device that the caller supplied stays alive. */
  dispose(): void;
}
