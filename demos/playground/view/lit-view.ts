// The WebGPU view: the liquid's shadow and caustic, blurred, then the slab and the liquid.

import type { VertexBuffers } from 'sessile';
import { requestAdapter } from '../../../src/compute/webgpu/adapter.js';
import type { WallPicture } from '../solver/plate.js';
import type { SolidBuffers } from '../solver/solids.js';
import type { Camera } from './camera.js';
import code from './lit.wgsl?raw';
import { type Subject, thicknessOf, type View } from './subject.js';

type Pass = 'shadow' | 'caustic' | 'blur' | 'slab' | 'liquid' | 'sheer' | 'solid' | 'glass';

const SAMPLES = 4;
const LIGHT_MAP = { size: [192, 192], format: 'rgba16float' } as const;
const SCENE_FLOATS = 28;
const SLAB_VERTICES = 30;
const VERTEX_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 24,
  attributes: [0, 1].map((shaderLocation) => ({ shaderLocation, offset: 12 * shaderLocation, format: 'float32x3' })),
};

const COLOUR_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 4,
  attributes: [{ shaderLocation: 2, offset: 0, format: 'unorm8x4' }],
};

/** Keeps a resource until what it was made from changes. */
function cached<Key, Parts extends { destroy(): void }[]>(make: (key: Key) => [...Parts]): (key: Key) => Parts {
  let last: { key: Key; parts: Parts } | undefined;
  return (key) => {
    if (last && last.key === key) return last.parts;
    for (const part of last?.parts ?? []) part.destroy();
    last = { key, parts: make(key) };
    return last.parts;
  };
}

export class LitView implements View {
  readonly canvas = document.createElement('canvas');
  private readonly context = this.canvas.getContext('webgpu') as GPUCanvasContext;
  private readonly format = navigator.gpu.getPreferredCanvasFormat();
  private readonly layout: GPUBindGroupLayout;
  private readonly pipelines: Record<Pass, GPURenderPipeline>;
  private readonly scene: GPUBuffer;
  private readonly sampler: GPUSampler;
  private readonly lightMaps: GPUTexture[];

  private readonly targets = cached((_size: string) =>
    [this.format, 'depth24plus' as const].map((format) =>
      this.device.createTexture({
        size: [this.canvas.width, this.canvas.height],
        format,
        sampleCount: SAMPLES,
        usage: GPUTextureUsage.RENDER_ATTACHMENT,
      }),
    ),
  );

  private readonly pattern = cached((wall: WallPicture | null) => {
    const size = [wall?.width ?? 1, wall?.height ?? 1];
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = this.device.createTexture({ size, format: 'rgba8unorm', usage });
    if (wall) this.device.queue.writeTexture({ texture }, wall.data, { bytesPerRow: 4 * wall.width }, size);
    return [texture];
  });

  private readonly mesh = cached(({ vertices, indices }: VertexBuffers) =>
    [vertices, indices].map((data) => this.upload(data)),
  );

  private readonly solids = cached(({ vertices, colours, indices }: SolidBuffers) =>
    [vertices, colours, indices].map((data) => this.upload(data)),
  );

  private constructor(private readonly device: GPUDevice) {
    this.context.configure({ device, format: this.format, alphaMode: 'premultiplied' });
    const kinds = [{ buffer: {} }, { sampler: {} }, { texture: {} }, { texture: {} }];
    const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
    this.layout = device.createBindGroupLayout({
      entries: kinds.map((kind, binding) => ({ binding, visibility, ...kind })),
    });
    this.pipelines = this.createPipelines();
    this.scene = device.createBuffer({
      size: 4 * SCENE_FLOATS,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
    this.sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
    this.lightMaps = [0, 1].map(() => device.createTexture({ ...LIGHT_MAP, usage }));
  }

  /** Throws a sentence for the visitor where there is no WebGPU. */
  static async open(onLost: () => void): Promise<LitView> {
    const adapter = navigator.gpu && (await requestAdapter(navigator.gpu));
    if (!adapter) throw new Error('WebGPU is not available in this browser.');
    const device = await adapter.requestDevice();
    void device.lost.then(onLost);
    return new LitView(device);
  }

  draw({ liquid, sheer, wall, solids, plate, size }: Subject, camera: Camera): Promise<unknown> {
    const { device, canvas, pipelines } = this;
    const thickness = wall && !solids ? thicknessOf(plate) : 0;
    const corners = [...plate.low.slice(0, 2), ...plate.high.slice(0, 2)];
    device.queue.writeBuffer(
      this.scene,
      0,
      Float32Array.of(...camera.matrix, ...camera.eye, size, ...corners, thickness),
    );
    const [vertices, indices] = this.mesh(liquid);
    const [pattern] = this.pattern(wall);
    const [colour, depth] = this.targets(`${canvas.width} ${canvas.height}`).map((texture) => texture.createView());
    const [sharp, blurred] = this.lightMaps.map((texture) => texture.createView());
    const encoder = device.createCommandEncoder();
    const run = (passes: Pass[], lightMap: GPUTextureView, attachments: GPURenderPassDescriptor): void => {
      const pass = encoder.beginRenderPass(attachments);
      const resources = [{ buffer: this.scene }, this.sampler, pattern.createView(), lightMap];
      const entries = resources.map((resource, binding) => ({ binding, resource }));
      pass.setBindGroup(0, device.createBindGroup({ layout: this.layout, entries }));
      for (const name of passes) {
        pass.setPipeline(pipelines[name]);
        if (name === 'solid' || name === 'glass') {
          if (solids) this.drawSolids(pass, solids, name);
          continue;
        }
        pass.setVertexBuffer(0, vertices);
        pass.setIndexBuffer(indices, 'uint32');
        if (name === 'blur' || name === 'slab') pass.draw(name === 'blur' ? 3 : SLAB_VERTICES);
        else if (liquid.indices.length > 0) pass.drawIndexed(liquid.indices.length);
      }
      pass.end();
    };
    if (wall) {
      run(sheer ? [] : ['shadow', 'caustic'], blurred, {
        colorAttachments: [{ view: sharp, loadOp: 'clear', storeOp: 'store' }],
      });
      run(['blur'], sharp, { colorAttachments: [{ view: blurred, loadOp: 'clear', storeOp: 'store' }] });
    }
    const resolveTarget = this.context.getCurrentTexture().createView();
    run(thickness > 0 ? ['liquid', 'slab'] : ['solid', sheer ? 'sheer' : 'liquid', 'glass'], blurred, {
      colorAttachments: [{ view: colour, resolveTarget, loadOp: 'clear', storeOp: 'discard' }],
      depthStencilAttachment: { view: depth, depthClearValue: 1, depthLoadOp: 'clear', depthStoreOp: 'discard' },
    });
    device.queue.submit([encoder.finish()]);
    return device.queue.onSubmittedWorkDone().catch(() => {});
  }

  private upload(data: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer> | Uint8Array<ArrayBuffer>): GPUBuffer {
    const usage =
      (data instanceof Uint32Array ? GPUBufferUsage.INDEX : GPUBufferUsage.VERTEX) | GPUBufferUsage.COPY_DST;
    const buffer = this.device.createBuffer({ size: data.byteLength, usage });
    this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  private drawSolids(pass: GPURenderPassEncoder, solids: SolidBuffers, kind: 'solid' | 'glass'): void {
    const [first, end] = kind === 'solid' ? [0, solids.firstClear] : [solids.firstClear, solids.indices.length];
    if (first === end) return;
    const [vertices, colours, indices] = this.solids(solids);
    pass.setVertexBuffer(0, vertices);
    pass.setVertexBuffer(1, colours);
    pass.setIndexBuffer(indices, 'uint32');
    pass.drawIndexed(end - first, 1, first);
  }

  private createPipelines(): Record<Pass, GPURenderPipeline> {
    const { device, format } = this;
    const module = device.createShaderModule({ code });
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.layout] });
    const create = (pass: Pass, target: GPUColorTargetState, rest?: Partial<GPURenderPipelineDescriptor>) =>
      device.createRenderPipeline({
        layout,
        vertex: {
          module,
          entryPoint: `${pass}Vertex`,
          buffers:
            pass === 'blur' || pass === 'slab' ? [] : [VERTEX_LAYOUT, ...(pass === 'solid' ? [COLOUR_LAYOUT] : [])],
        },
        fragment: { module, entryPoint: `${pass}Fragment`, targets: [target] },
        ...rest,
      });
    const add = { srcFactor: 'one', dstFactor: 'one' } as const;
    const over = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' } as const;
    const summed = { format: LIGHT_MAP.format, blend: { color: add, alpha: add } };
    const solid = {
      multisample: { count: SAMPLES },
      depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
    } as const;
    const blended = { format, blend: { color: over, alpha: over } };
    const clear = { ...solid, depthStencil: { ...solid.depthStencil, depthWriteEnabled: false } };
    return {
      shadow: create('shadow', summed),
      caustic: create('caustic', summed),
      blur: create('blur', { format: LIGHT_MAP.format }),
      slab: create('slab', { format }, solid),
      solid: create('solid', { format }, solid),
      glass: create('solid', blended, clear),
      sheer: create('sheer', blended, { ...clear, primitive: { cullMode: 'back' } }),
      liquid: create('liquid', { format }, { ...solid, primitive: { cullMode: 'back' } }),
    };
  }
}
