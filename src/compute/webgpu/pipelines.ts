// Compiles each kernel once per device, when it is first needed. All share one layout of bindings.

import * as shaders from '../../generated/shaders.js';
import { COMPUTE_STAGE } from './flags.js';

const SOURCES = {
  spread: [shaders.task, shaders.window, shaders.spread],
  columns: [shaders.task, shaders.columns],
  lines: [shaders.task, shaders.butterfly, shaders.lines],
  interpolate: [shaders.task, shaders.window, shaders.gather, shaders.interpolate],
  sampling: [shaders.task, shaders.window, shaders.gather, shaders.sampling],
};

/** The dispatch's header, the tables, the grids' copy, the input, the grids, the output and the sorted sources. */
const BINDINGS: Partial<GPUBindGroupLayoutEntry>[] = [
  { buffer: { type: 'uniform', hasDynamicOffset: true } },
  { storageTexture: { access: 'read-only', format: 'rgba32uint' } },
  { storageTexture: { access: 'read-only', format: 'rgba32float' } },
  { buffer: { type: 'read-only-storage' } },
  { buffer: { type: 'storage' } },
  { buffer: { type: 'storage' } },
  { storageTexture: { access: 'read-only', format: 'rgba32uint' } },
];

export interface Kernel {
  name: keyof typeof SOURCES;
  /** Values of the shader's `override` constants. */
  constants: Record<string, number>;
}

const byDevice = new WeakMap<GPUDevice, Pipelines>();

export class Pipelines {
  readonly bindings: GPUBindGroupLayout;
  private readonly compiled = new Map<string, GPUComputePipeline>();

  /** Back ends on one device share its pipelines. */
  static of(device: GPUDevice): Pipelines {
    const pipelines = byDevice.get(device) ?? new Pipelines(device);
    byDevice.set(device, pipelines);
    return pipelines;
  }

  /** After an error, any of them may be invalid. */
  static forget(device: GPUDevice): void {
    byDevice.delete(device);
  }

  private constructor(private readonly device: GPUDevice) {
    const entries = BINDINGS.map((entry, binding) => ({ ...entry, binding, visibility: COMPUTE_STAGE }));
    this.bindings = device.createBindGroupLayout({ entries });
  }

  get({ name, constants }: Kernel): GPUComputePipeline {
    const label = `sessile ${name} ${Object.values(constants)}`;
    const known = this.compiled.get(label);
    if (known) return known;
    const { device } = this;
    const module = device.createShaderModule({ label, code: SOURCES[name].join('') });
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.bindings] });
    const pipeline = device.createComputePipeline({ label, layout, compute: { module, constants } });
    this.compiled.set(label, pipeline);
    return pipeline;
  }
}
