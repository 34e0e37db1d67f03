// Stands for a page's own drawing code: the least that shows a lit surface on the page's canvas.

import type { DeviceBuffers } from 'sessile';

const SHADER = `
struct Point { @builtin(position) clip: vec4f, @location(0) normal: vec3f }

@vertex fn place(@location(0) at: vec3f, @location(1) normal: vec3f) -> Point {
  return Point(vec4f(0.36 * at.x, 0.36 * at.y + 0.62 * at.z - 0.1, 0.5 + 0.17 * at.y - 0.1 * at.z, 1), normal);
}

@fragment fn shade(point: Point) -> @location(0) vec4f {
  let light = max(dot(normalize(point.normal), vec3f(-0.4, -0.5, 0.77)), 0);
  return vec4f(mix(vec3f(0.04, 0.25, 0.6), vec3f(0.3, 0.68, 1), light * light) + 0.6 * pow(light, 120), 1);
}`;

export function createRenderer(device: GPUDevice): (surface: DeviceBuffers) => Promise<unknown> {
  const canvas = document.querySelector('canvas') as HTMLCanvasElement;
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format, alphaMode: 'premultiplied' });
  const module = device.createShaderModule({ code: SHADER });
  const attributes: GPUVertexAttribute[] = [
    { shaderLocation: 0, offset: 0, format: 'float32x3' },
    { shaderLocation: 1, offset: 12, format: 'float32x3' },
  ];
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module, buffers: [{ arrayStride: 24, attributes }] },
    fragment: { module, targets: [{ format }] },
    depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
  });
  const size = [canvas.width, canvas.height];
  const depth = device.createTexture({ size, format: 'depth24plus', usage: GPUTextureUsage.RENDER_ATTACHMENT });

  return ({ vertices, indices, indexCount }) => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: context.getCurrentTexture().createView(), loadOp: 'clear', storeOp: 'store' }],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: 1,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
      },
    });
    pass.setPipeline(pipeline);
    pass.setVertexBuffer(0, vertices);
    pass.setIndexBuffer(indices, 'uint32');
    pass.drawIndexed(indexCount);
    pass.end();
    device.queue.submit([encoder.finish()]);
    return new Promise(requestAnimationFrame);
  };
}
