// Back ends in Node, where WebGPU comes from Dawn.

import type { Backend } from '../backend.js';
import { type BackendChoice, type BackendOptions, openWith } from '../open.js';
import { type AdapterDescription, describeAdapter, requestAdapter } from '../webgpu/adapter.js';
import { largestArray } from '../webgpu/memory.js';
import { adapterOf, adaptersOf, type Driver, drivers, mayHaveGpu } from './dawn.js';

export interface NodeBackendOptions extends BackendOptions {
  /** Takes only an adapter whose name contains this, in any letter case. Default: the variable SESSILE_ADAPTER. */
  adapter?: string;
}

export interface AdapterListing extends AdapterDescription {
  driver: Driver;
  /** Whether it can time its own stages. */
  timestamps: boolean;
  /** The largest array that the shaders can use. */
  bufferBytes: number;
}

export const HOW_TO_GET_AN_ADAPTER =
  process.platform === 'linux'
    ? "Install your GPU's Vulkan driver, or a software adapter: `apt-get install libegl1 libgles2 libegl-mesa0 " +
      'libgl1-mesa-dri` for llvmpipe, or without root `npm install @sparticuz/chromium` for SwiftShader. ' +
      'The CPU back end needs neither.'
    : "Update your GPU's driver. The CPU back end needs none.";

/** Dawn writes a device's name in lower case, with dashes. People copy it from elsewhere too. */
const plain = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** Hardware before software. */
export async function findAdapter(hardwareOnly: boolean, wanted = ''): Promise<GPUAdapter | null> {
  if (hardwareOnly && !mayHaveGpu()) return null;
  let fallback: GPUAdapter | null = null;
  for (const driver of drivers(hardwareOnly)) {
    if (fallback && driver === 'SwiftShader') break;
    for (const adapter of wanted ? await adaptersOf(driver) : [await adapterOf(driver)]) {
      const { name, software } = describeAdapter(adapter?.info);
      if (!adapter || !plain(name).includes(plain(wanted))) continue;
      if (!software) return adapter;
      fallback ??= adapter;
    }
  }
  return hardwareOnly ? null : fallback;
}

/** In the order in which they are tried. */
export async function listAdapters(): Promise<AdapterListing[]> {
  const listings: AdapterListing[] = [];
  for (const driver of drivers(false)) {
    for (const adapter of await adaptersOf(driver)) {
      const timestamps = adapter.features.has('timestamp-query');
      listings.push({ ...describeAdapter(adapter.info), driver, timestamps, bufferBytes: 4 * largestArray(adapter) });
    }
  }
  return listings;
}

export function openNodeBackend(choice: BackendChoice = 'auto', options: NodeBackendOptions = {}): Promise<Backend> {
  const { gpu, adapter: wanted = process.env.SESSILE_ADAPTER } = options;
  if (gpu) {
    const advice = 'The given `gpu` has none. Leave it out, and every driver is tried.';
    return openWith({ find: () => requestAdapter(gpu), advice }, choice, options);
  }
  const advice = wanted ? `None has "${wanted}" in its name: \`sessile doctor\` lists them.` : HOW_TO_GET_AN_ADAPTER;
  const find = (hardwareOnly: boolean) => findAdapter(hardwareOnly, wanted);
  return openWith({ find, advice, named: Boolean(wanted) }, choice, options);
}
