// The NUFFT's plan: make it, set the points, execute as often as you like.

import type { Backend, Reals, Recorder } from '../compute/backend.js';
import type { Points, Program } from '../compute/program.js';
import { InputError } from '../errors.js';
import { checkFinite, checkTolerance, firstNonFinite } from './checks.js';
import { product } from './fft.js';
import { type Layout, layOut, nufftProgram, placePoints } from './programs.js';

/** More than any back end can hold, refused before anything is allocated. */
const MAX_MODES = 2 ** 26;
const MAX_MODES_PER_AXIS = 2 ** 16;

export interface PlanOptions {
  /** Modes on each of two or three axes. Of N modes, k runs from −⌊N/2⌋ to ⌈N/2⌉ − 1. */
  modes: readonly number[];
  /** Wanted error, relative to the 2-norm of the output. Default 1e-5. */
  tolerance?: number;
  /** Sign of the exponent in type 1. Type 2 has the other, and so is its adjoint. Default −1. */
  sign?: 1 | -1;
  /** Transforms per execution, which share the points. Their data follow one another. Default 1. */
  batch?: number;
}

function checkOptions({ modes, sign, batch }: Required<Omit<PlanOptions, 'tolerance'>>): void {
  const isCount = (n: number) => Number.isInteger(n) && n >= 1;
  if (!Array.isArray(modes) || modes.length < 2 || modes.length > 3 || !modes.every(isCount)) {
    throw new InputError(`modes: must be two or three positive whole numbers, not [${modes}]`);
  }
  if (sign !== 1 && sign !== -1) throw new InputError(`sign: must be 1 or -1, not ${sign}`);
  if (!isCount(batch)) throw new InputError(`batch: must be a positive whole number, not ${batch}`);
  if (product(modes) * batch > MAX_MODES || Math.max(...modes) > MAX_MODES_PER_AXIS) {
    throw new InputError(`modes: at most ${MAX_MODES_PER_AXIS} on an axis and ${MAX_MODES} in a batch, not [${modes}]`);
  }
}

/** Complex data are (real, imaginary) pairs. Modes ascend in k, and the first axis varies fastest. */
export class Plan {
  private readonly layout: Layout;
  private readonly mirrored: boolean;
  private readonly batch: number;
  private points?: Points;
  private programs: Partial<Record<1 | 2, Program>> = {};
  private readonly recorders: Partial<Record<1 | 2, Recorder>> = {};

  constructor(
    private readonly backend: Backend,
    { modes, tolerance = 1e-5, sign = -1, batch = 1 }: PlanOptions,
  ) {
    checkOptions({ modes, sign, batch });
    checkTolerance(tolerance, backend.precision);
    this.layout = layOut(modes, tolerance);
    this.mirrored = sign > 0;
    this.batch = batch;
  }

  /** (x, y) pairs or (x, y, z) triples, which are copied. Each axis has the period 2π. */
  setPoints(points: Reals): void {
    const dimension = this.layout.axes.length;
    if (points.length % dimension !== 0) {
      throw new InputError(`points: ${points.length} numbers do not make points of ${dimension} coordinates`);
    }
    this.points = placePoints(this.layout, points, this.mirrored);
    this.programs = {};
  }

  /** From points to modes: fₖ = Σⱼ cⱼ·exp(−i k·xⱼ). */
  type1(strengths: Reals): Promise<Float64Array> {
    return this.execute(1, 'strengths', strengths);
  }

  /** From modes to points: cⱼ = Σₖ fₖ·exp(+i k·xⱼ). */
  type2(coefficients: Reals): Promise<Float64Array> {
    return this.execute(2, 'coefficients', coefficients);
  }

  /**
   * Records a transform between two f32 storage buffers of the back end's device. Submit the encoder before the next
   * `setPoints` or `dispose`. WebGPU's own errors go to the caller's error scopes.
   */
  encode(type: 1 | 2, encoder: GPUCommandEncoder, input: GPUBuffer, output: GPUBuffer): void {
    if (type !== 1 && type !== 2) throw new InputError(`type: must be 1 or 2, not ${type}`);
    if (!this.backend.createRecorder) throw new InputError('backend: only the WebGPU back end takes GPU buffers');
    this.recorders[type] ??= this.backend.createRecorder();
    this.recorders[type].record(this.program(type), encoder, input, output);
  }

  /** Frees the GPU memory that `encode` took. Disposing of the back end does so too. */
  dispose(): void {
    for (const recorder of Object.values(this.recorders)) recorder.release();
  }

  private program(type: 1 | 2): Program {
    if (!this.points) throw new InputError('points: call setPoints before executing a plan');
    this.programs[type] ??= nufftProgram(type, this.layout, this.points, this.batch);
    return this.programs[type];
  }

  private async execute(type: 1 | 2, name: string, input: Reals): Promise<Float64Array> {
    const program = this.program(type);
    const expected = program.sizes.input;
    if (input.length !== expected) {
      throw new InputError(`${name}: expected ${expected} numbers, as (real, imaginary) pairs, not ${input.length}`);
    }
    checkFinite(name, input);
    const [output] = await this.backend.run([{ program, input }]);
    if (firstNonFinite(output) >= 0) throw new InputError(`${name}: too large for ${this.backend.precision}`);
    return output;
  }
}
