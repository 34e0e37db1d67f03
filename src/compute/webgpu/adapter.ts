// Finds an adapter, says what it is, and opens a back end on it.

import { BackendError } from '../../errors.js';
import { GpuBackend } from './backend.js';

/** llvmpipe does not call itself a fallback adapter. */
const SOFTWARE_NAMES = /llvmpipe|lavapipe|softpipe|swiftshader|basic.render|\bwarp\b/i;

export interface AdapterDescription {
  name: string;
  /** It runs shaders on the CPU, more slowly than the CPU back end. */
  software: boolean;
}

export function describeAdapter(info: GPUAdapterInfo | undefined): AdapterDescription {
  const parts = [info?.vendor, info?.architecture, info?.device, info?.description];
  // Dawn writes a closing bracket in a device's name as a dash.
  const name = parts.filter(Boolean).join(' ').replaceAll('- ', ' ') || 'unnamed WebGPU adapter';
  return { name, software: Boolean(info?.isFallbackAdapter) || SOFTWARE_NAMES.test(name) };
}

/** The shaders need no more than the compatibility level, and asking for it admits OpenGL ES adapters. */
export function requestAdapter(gpu: GPU): Promise<GPUAdapter | null> {
  return gpu.requestAdapter({ featureLevel: 'compatibility', powerPreference: 'high-performance' }).catch(() => null);
}

export async function openOnAdapter(adapter: GPUAdapter): Promise<GpuBackend> {
  const { name } = describeAdapter(adapter.info);
  const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
  try {
    const device = await adapter.requestDevice({
      requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
      requiredLimits: { maxStorageBufferBindingSize, maxBufferSize },
    });
    return new GpuBackend(device, name, true);
  } catch (cause) {
    throw new BackendError(`the WebGPU adapter "${name}" gave no device: ${cause}`, { cause });
  }
}

export function openOnDevice(device: GPUDevice): GpuBackend {
  return new GpuBackend(device, describeAdapter(device.adapterInfo).name, false);
}
