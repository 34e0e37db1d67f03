// Looks for WebGPU adapters through Dawn, one driver at a time, and loads nothing until it must.

import { existsSync, readdirSync } from 'node:fs';
import { ADAPTER_OPTIONS, describeAdapter } from '../webgpu/adapter.js';
import { native } from './native.js';

export type Driver = 'system' | 'OpenGL ES' | 'SwiftShader';

/** Dawn would round timestamps to a tenth of a millisecond, and clear workgroup memory that we write before reading. */
const FLAGS = ['disable-dawn-features=timestamp_quantization', 'enable-dawn-features=disable_workgroup_init'];
/** NVIDIA's own driver, and the GPU as WSL passes it on. Every other has a render node. */
const GPU_DEVICE_FILES = ['/dev/nvidiactl', '/dev/dxg'];
const NO_SUCH_NAME = '(none)';

/** An instance that is collected takes its live devices with it, so each is kept. */
const instances = new Map<string, GPU>();

/** False only where there is surely none, which saves loading Dawn and the drivers. */
export function mayHaveGpu(): boolean {
  if (process.platform !== 'linux' || GPU_DEVICE_FILES.some(existsSync)) return true;
  try {
    return readdirSync('/dev/dri').some((name) => name.startsWith('renderD'));
  } catch {
    return false;
  }
}

/** Best first. */
export function drivers(hardwareOnly: boolean): Driver[] {
  if (process.platform !== 'linux') return ['system'];
  return hardwareOnly ? ['system', 'OpenGL ES'] : ['system', 'OpenGL ES', 'SwiftShader'];
}

/** Drivers read their settings while the adapter is requested. Child processes should not inherit them. */
function withEnvironment<T>(settings: Record<string, string>, action: () => T): T {
  const before = Object.keys(settings).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, settings);
  try {
    return action();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

/** Dawn's flags and the environment that select a driver, or nothing where it is not installed. */
async function settingsOf(
  driver: Driver,
): Promise<{ flags: string[]; environment: Record<string, string> } | undefined> {
  if (driver === 'system') return { flags: [], environment: {} };
  if (driver === 'OpenGL ES') return { flags: ['backend=opengles'], environment: { EGL_PLATFORM: 'surfaceless' } };
  const found = (await import('./swiftshader.js')).findSwiftShader();
  if (!found) return undefined;
  if (existsSync(found.loader)) (await native()).preload(found.loader);
  return { flags: ['backend=vulkan'], environment: { VK_ICD_FILENAMES: found.manifest } };
}

/** Rejects where Dawn or the driver does not load, or has no adapter of that name. */
async function request(driver: Driver, name?: string): Promise<GPUAdapter | null> {
  const settings = await settingsOf(driver);
  if (!settings) return null;
  const [{ create }, { quietly }] = await Promise.all([import('webgpu'), native()]);
  const flags = [...settings.flags, ...FLAGS, ...(name ? [`adapter=${name}`] : [])];
  return withEnvironment(settings.environment, () =>
    quietly(() => {
      const gpu = instances.get(flags.join()) ?? create(flags);
      instances.set(flags.join(), gpu);
      return gpu.requestAdapter(ADAPTER_OPTIONS);
    }),
  );
}

/** The one that the driver prefers, or the one that Dawn knows by `name`. */
export function adapterOf(driver: Driver, name?: string): Promise<GPUAdapter | null> {
  return request(driver, name).catch(() => null);
}

/** Every adapter of a driver, the preferred one first. Two of the same name cannot be told apart, and count as one. */
export async function adaptersOf(driver: Driver): Promise<GPUAdapter[]> {
  const preferred = await adapterOf(driver);
  if (!preferred) return [];
  // Dawn's only list of its adapters is in the error for a name that it does not know.
  const refusal = await request(driver, NO_SUCH_NAME).then(() => '', String);
  const adapters = new Map([[describeAdapter(preferred.info).name, preferred]]);
  for (const [, backend, name] of refusal.matchAll(/^ \* backend: '(.*?)', name: '(.*)'$/gm)) {
    const adapter = backend === 'null' ? null : await adapterOf(driver, name);
    const key = describeAdapter(adapter?.info).name;
    if (adapter && !adapters.has(key)) adapters.set(key, adapter);
  }
  return [...adapters.values()];
}
