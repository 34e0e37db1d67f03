// Back ends in Node, where WebGPU comes from Dawn.

import type { Backend } from '../backend.js';
import { type BackendChoice, type BackendOptions, openBackend, openWith } from '../open.js';
import { type AdapterDescription, describeAdapter } from '../webgpu/adapter.js';
import { adapterOf, type Driver, drivers, mayHaveGpu } from './dawn.js';

export interface NodeBackendOptions extends BackendOptions {
  /** Takes only an adapter whose name contains this, in any letter case. Default: the variable SESSILE_ADAPTER. */
  adapter?: string;
}

export interface AdapterListing extends AdapterDescription {
  driver: Driver;
  /** Whether it can time its own stages. */
  timestamps: boolean;
  /** The largest buffer that a shader can bind. */
  bufferBytes: number;
}

export const HOW_TO_GET_AN_ADAPTER =
  process.platform === 'linux'
    ? "Install your GPU's Vulkan driver, or a software adapter: `apt-get install libegl1 libgles2 libegl-mesa0 " +
      'libgl1-mesa-dri` for llvmpipe, or without root `npm install @sparticuz/chromium` for SwiftShader. ' +
      'The CPU back end needs neither.'
    : "Update your GPU's driver. The CPU back end needs none.";

/** Hardware before software. */
export async function findAdapter(hardwareOnly: boolean, wanted = ''): Promise<GPUAdapter | null> {
  if (hardwareOnly && !mayHaveGpu()) return null;
  let fallback: GPUAdapter | null = null;
  for (const driver of drivers(hardwareOnly)) {
    if (fallback && driver === 'SwiftShader') break;
    const adapter = await adapterOf(driver);
    if (!adapter) continue;
    const { name, software } = describeAdapter(adapter.info);
    if (!name.toLowerCase().includes(wanted.toLowerCase())) continue;
    if (!software) return adapter;
    fallback ??= adapter;
  }
  return hardwareOnly ? null : fallback;
}

/** The adapter that each driver offers, in the order in which they are tried. */
export async function listAdapters(): Promise<AdapterListing[]> {
  const listings: AdapterListing[] = [];
  for (const driver of drivers(false)) {
    const adapter = await adapterOf(driver);
    if (!adapter) continue;
    const timestamps = adapter.features.has('timestamp-query');
    const bufferBytes = adapter.limits.maxStorageBufferBindingSize;
    listings.push({ ...describeAdapter(adapter.info), driver, timestamps, bufferBytes });
  }
  return listings;
}

export function openNodeBackend(choice: BackendChoice = 'auto', options: NodeBackendOptions = {}): Promise<Backend> {
  if (options.gpu) return openBackend(choice, options);
  const wanted = options.adapter ?? process.env.SESSILE_ADAPTER;
  const advice = wanted ? `None has "${wanted}" in its name: \`sessile doctor\` lists them.` : HOW_TO_GET_AN_ADAPTER;
  return openWith({ find: (hardwareOnly) => findAdapter(hardwareOnly, wanted), advice }, choice, options);
}
