// Back ends in Node, where WebGPU comes from Dawn.

import type { Backend } from '../backend.js';
import { type BackendChoice, type BackendOptions, openWith } from '../open.js';
import { type AdapterDescription, describeAdapter, requestAdapter } from '../webgpu/adapter.js';
import { largestArray } from '../webgpu/memory.js';
import { adapterOf, adaptersOf, type Driver, drivers, whyNoAdapter, whyNoDawn } from './dawn.js';
import { NO_GPU_FILE, SOFTWARE_ADAPTERS } from './diagnosis.js';
import { gpuFiles, mayHaveGpu } from './gpu-files.js';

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

/** After a search that found no hardware adapter: what stands in the way of one, each with its remedy. */
export function obstacles(): string[] {
  return [...(mayHaveGpu() ? [] : [NO_GPU_FILE]), whyNoAdapter('system')];
}

/** Only Linux shows a GPU that has no driver. Elsewhere, one is missed only if Dawn could not look. */
function missedGpu(): string | undefined {
  if (process.platform !== 'linux') return whyNoDawn();
  return gpuFiles().length > 0 ? whyNoAdapter('system') : undefined;
}

function advise(wanted?: string): string {
  const dawn = whyNoDawn();
  if (dawn) return `${dawn} The CPU back end does not need Dawn.`;
  if (wanted) return `None has "${wanted}" in its name: \`sessile doctor\` lists them, and says why one is missing.`;
  const software = process.platform === 'linux' ? [SOFTWARE_ADAPTERS] : [];
  return [...obstacles(), ...software, 'The CPU back end needs no adapter.'].join('\n  ');
}

export function openNodeBackend(choice: BackendChoice = 'auto', options: NodeBackendOptions = {}): Promise<Backend> {
  const { gpu, adapter: wanted = process.env.SESSILE_ADAPTER } = options;
  if (gpu) {
    const advice = () => 'The given `gpu` has none. Leave it out, and every driver is tried.';
    return openWith({ find: () => requestAdapter(gpu), advice }, choice, options);
  }
  const find = (hardwareOnly: boolean) => findAdapter(hardwareOnly, wanted);
  return openWith({ find, advice: () => advise(wanted), missedGpu, named: Boolean(wanted) }, choice, options);
}
