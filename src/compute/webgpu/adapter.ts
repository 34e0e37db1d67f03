// Finds an adapter, says what it is, and opens a back end on it.

import { BackendError } from '../../errors.js';
import type { GpuBackend } from './backend.js';

/** llvmpipe does not call itself a fallback adapter. */
const SOFTWARE_NAMES = /llvmpipe|lavapipe|softpipe|swiftshader|basic.render|\bwarp\b/i;

/** A device has only WebGPU's least limits unless it asks. These bound an array's size, and the FFT's workgroups. */
const WANTED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxTextureDimension2D',
  'maxComputeWorkgroupStorageSize',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupSizeX',
] as const;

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
export const ADAPTER_OPTIONS = { featureLevel: 'compatibility', powerPreference: 'high-performance' } as const;

export function requestAdapter(gpu: GPU): Promise<GPUAdapter | null> {
  return gpu.requestAdapter(ADAPTER_OPTIONS).catch(() => null);
}

export async function openOnAdapter(adapter: GPUAdapter): Promise<GpuBackend> {
  const { name } = describeAdapter(adapter.info);
  const { GpuBackend } = await import('./backend.js');
  try {
    const device = await adapter.requestDevice({
      requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
      requiredLimits: Object.fromEntries(WANTED_LIMITS.map((limit) => [limit, adapter.limits[limit]])),
    });
    return new GpuBackend(device, name, true);
  } catch (cause) {
    throw new BackendError(`the WebGPU adapter "${name}" gave no device: ${cause}`, { cause });
  }
}

export async function openOnDevice(device: GPUDevice): Promise<GpuBackend> {
  const { GpuBackend } = await import('./backend.js');
  return new GpuBackend(device, describeAdapter(device.adapterInfo).name, false);
}
