// Looks for WebGPU adapters through Dawn, one driver at a time, and loads nothing until it must.

import { existsSync, readdirSync } from 'node:fs';
import { requestAdapter } from '../webgpu/adapter.js';
import { native } from './native.js';

export type Driver = 'system' | 'OpenGL ES' | 'SwiftShader';

/** Dawn would round timestamps to a tenth of a millisecond, and clear workgroup memory that we write before reading. */
const FLAGS = ['disable-dawn-features=timestamp_quantization', 'enable-dawn-features=disable_workgroup_init'];
/** NVIDIA's own driver, and the GPU as WSL passes it on. Every other has a render node. */
const GPU_DEVICE_FILES = ['/dev/nvidiactl', '/dev/dxg'];

/** An instance that is collected takes its live devices with it, so each is kept. */
const instances = new Map<Driver, GPU>();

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

/** Null also where Dawn or the driver does not load. */
export async function adapterOf(driver: Driver): Promise<GPUAdapter | null> {
  try {
    const settings = await settingsOf(driver);
    if (!settings) return null;
    const [{ create }, { quietly }] = await Promise.all([import('webgpu'), native()]);
    const request = () => {
      const gpu = instances.get(driver) ?? create([...settings.flags, ...FLAGS]);
      instances.set(driver, gpu);
      return requestAdapter(gpu);
    };
    return await withEnvironment(settings.environment, () => quietly(request));
  } catch {
    return null;
  }
}
