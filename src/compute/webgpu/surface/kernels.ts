// The kernels of shaders/surface: compiled once for each device when first needed, and bound by the names of their arrays.

import { gather, window } from '../../../generated/shaders.js';
import * as wgsl from '../../../generated/surface-shaders.js';
import { COMPUTE_STAGE } from '../flags.js';
import { bindableBytes } from '../memory.js';
import { dispatch } from '../workspace.js';

const READ = { buffer: { type: 'read-only-storage' } } as const;
const WRITE = { buffer: { type: 'storage' } } as const;

/** In the order of their numbers in the shaders. */
const BINDINGS = {
  plan: READ,
  constants: { buffer: { type: 'uniform' } },
  gridCopy: { storageTexture: { access: 'read-only', format: 'rgba32float' } },
  nodes: WRITE,
  elements: READ,
  sums: WRITE,
  lines: WRITE,
  given: READ,
  report: WRITE,
  bins: WRITE,
  numbers: WRITE,
  weights: WRITE,
  sorted: { storageTexture: { access: 'write-only', format: 'rgba32uint' } },
  samples: WRITE,
  images: WRITE,
  grids: READ,
  gridTarget: { storageTexture: { access: 'write-only', format: 'rgba32float' } },
  wedges: { texture: { sampleType: 'unfilterable-float' } },
  offsets: WRITE,
  vertices: WRITE,
  indices: WRITE,
  cleared: WRITE,
  listed: WRITE,
} as const;

type Binding = keyof typeof BINDINGS;
export type Resources = Partial<Record<Binding, GPUBuffer | GPUTexture>>;

const MODULES = {
  clearing: [wgsl.clearing],
  directions: [wgsl.directions],
  sources: [wgsl.sources],
  samples: [window, gather, wgsl.samples],
  level: [wgsl.wall, wgsl.level],
  checks: [wgsl.checks],
  exchange: [wgsl.exchange],
  drawing: [wgsl.drawing],
};

/** WebGPU promises a kernel no more than eight storage buffers. */
type Signature = readonly [module: keyof typeof MODULES, bindings: readonly Binding[]];
const DIRECTING: Signature = ['directions', ['nodes', 'elements', 'sums', 'lines']];
const SORTING: Signature = [
  'sources',
  ['constants', 'nodes', 'elements', 'report', 'bins', 'numbers', 'weights', 'sorted'],
];
const MOVING: Signature = ['level', ['constants', 'nodes', 'elements', 'lines', 'report', 'offsets']];
const CHECKING: Signature = ['checks', ['nodes', 'elements', 'sums', 'report', 'bins']];
const DRAWING: Signature = ['drawing', ['nodes', 'elements', 'sums', 'vertices', 'indices']];

const KERNELS = {
  clear: ['clearing', ['cleared']],
  orient: ['directions', ['nodes', 'elements', 'sums']],
  aim: ['directions', ['nodes', 'sums', 'lines', 'given']],
  poolHeadings: DIRECTING,
  comb: DIRECTING,
  sortSources: SORTING,
  layColumns: SORTING,
  copyGrids: ['samples', ['grids', 'gridTarget']],
  sampleLines: ['samples', ['constants', 'gridCopy', 'nodes', 'lines', 'report', 'samples', 'images']],
  takeAngles: ['level', ['nodes', 'lines', 'given', 'report']],
  findRoots: ['level', ['constants', 'nodes', 'lines', 'given', 'report', 'samples', 'images', 'wedges', 'offsets']],
  sumVolumes: MOVING,
  moveNodes: MOVING,
  measureEdges: CHECKING,
  judgeElements: CHECKING,
  surveyNodes: CHECKING,
  listFacing: CHECKING,
  measureGaps: CHECKING,
  readListed: ['exchange', ['nodes', 'listed']],
  writeListed: ['exchange', ['nodes', 'listed']],
  writeVertices: DRAWING,
  writeTriangles: DRAWING,
} satisfies Record<string, Signature>;

export type KernelName = keyof typeof KERNELS;

interface Compiled {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
}

/** A step binds one kernel in so many ways. */
const MOST_BOUND = 4;

const byDevice = new WeakMap<GPUDevice, Map<string, Compiled>>();
const numberOf = (name: Binding): number => Object.keys(BINDINGS).indexOf(name);

export class SurfaceKernels {
  private readonly bound = new Map<Signature, { resources: Resources[Binding][]; group: GPUBindGroup }[]>();

  /** `constants` has the values of the shaders' `override` constants, which must be the same for all users of a device. */
  constructor(
    private readonly device: GPUDevice,
    private readonly constants: Record<string, number>,
  ) {}

  /** After an error, any of them may be invalid. */
  static forget(device: GPUDevice): void {
    byDevice.delete(device);
  }

  run(pass: GPUComputePassEncoder, name: KernelName, groups: number, resources: Resources, PASS = 0): void {
    const { pipeline, layout } = this.compiled(name, PASS);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.groupOf(KERNELS[name], layout, resources));
    dispatch(pass, groups);
  }

  private groupOf(signature: Signature, layout: GPUBindGroupLayout, all: Resources): GPUBindGroup {
    const names: Binding[] = ['plan', ...signature[1]];
    const resources = names.map((name) => all[name]);
    const latest = this.bound.get(signature) ?? [];
    const known = latest.find((bound) => bound.resources.every((resource, i) => resource === resources[i]));
    if (known) return known.group;
    const entries = names.map((name) => {
      const own = all[name] as GPUBuffer | GPUTexture;
      const resource = 'createView' in own ? own.createView() : { buffer: own, size: bindableBytes(this.device, own) };
      return { binding: numberOf(name), resource };
    });
    const group = this.device.createBindGroup({ layout, entries });
    this.bound.set(signature, [{ resources, group }, ...latest].slice(0, MOST_BOUND));
    return group;
  }

  private compiled(entryPoint: KernelName, PASS: number): Compiled {
    const { device } = this;
    const all = byDevice.get(device) ?? new Map<string, Compiled>();
    byDevice.set(device, all);
    const label = `sessile ${entryPoint} ${PASS}`;
    const known = all.get(label);
    if (known) return known;
    const [source, names]: Signature = KERNELS[entryPoint];
    const code = wgsl.common + MODULES[source].join('');
    const declared = Object.entries({ ...this.constants, PASS }).filter(([name]) => code.includes(`override ${name}:`));
    const entries = ['plan' as const, ...names].map((name) => ({
      ...BINDINGS[name],
      binding: numberOf(name),
      visibility: COMPUTE_STAGE,
    }));
    const layout = device.createBindGroupLayout({ entries });
    const pipeline = device.createComputePipeline({
      label,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: {
        module: device.createShaderModule({ label, code }),
        entryPoint,
        constants: Object.fromEntries(declared),
      },
    });
    all.set(label, { pipeline, layout });
    return { pipeline, layout };
  }
}
