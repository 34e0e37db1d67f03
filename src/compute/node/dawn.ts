// Looks for WebGPU adapters through Dawn, one driver at a time, and loads nothing until it must.

import { existsSync } from 'node:fs';
import { ADAPTER_OPTIONS, describeAdapter } from '../webgpu/adapter.js';
import { explainDawn, explainOpenGl, explainSystem } from './diagnosis.js';
import { native } from './native.js';

export type Driver = 'system' | 'OpenGL ES' | 'SwiftShader';

/** Dawn would round timestamps to a tenth of a millisecond, and clear workgroup memory that we write before reading. */
const FLAGS = ['disable-dawn-features=timestamp_quantization', 'enable-dawn-features=disable_workgroup_init'];
const NO_SUCH_NAME = '(none)';

/** An instance that is collected takes its live devices with it, so each is kept. */
const instances = new Map<string, GPU>();
/** What each driver said when it was first asked for an adapter. Later it may keep quiet. */
const complaints = new Map<Driver, string>();
let dawnFault: string | undefined;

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

async function loadDawn(): Promise<typeof import('webgpu') | undefined> {
  try {
    return dawnFault ? undefined : await import('webgpu');
  } catch (error) {
    dawnFault = explainDawn(error);
    return undefined;
  }
}

function note(driver: Driver, words: string): void {
  if (!complaints.get(driver)) complaints.set(driver, words);
}

/** Rejects where the driver does not load, or has no adapter of that name. */
async function request(driver: Driver, name?: string): Promise<GPUAdapter | null> {
  const [dawn, { overhear }] = await Promise.all([loadDawn(), native()]);
  const settings = dawn && (await settingsOf(driver));
  if (!settings) return null;
  const flags = [...settings.flags, ...FLAGS, ...(name ? [`adapter=${name}`] : [])];
  const { result, words } = withEnvironment(settings.environment, () =>
    overhear(() => {
      const gpu = instances.get(flags.join()) ?? dawn.create(flags);
      instances.set(flags.join(), gpu);
      return gpu.requestAdapter(ADAPTER_OPTIONS);
    }),
  );
  note(driver, words);
  return result;
}

/** The one that the driver prefers, or the one that Dawn knows by `name`. */
export function adapterOf(driver: Driver, name?: string): Promise<GPUAdapter | null> {
  return request(driver, name).catch((error: Error) => {
    if (!name) note(driver, error.message);
    return null;
  });
}

/** Why Dawn did not load, if it was tried and did not. */
export function whyNoDawn(): string | undefined {
  return dawnFault;
}

/** For a driver that has been asked, and had not the adapter that was wanted. */
export function whyNoAdapter(driver: 'system' | 'OpenGL ES'): string {
  return dawnFault ?? (driver === 'system' ? explainSystem : explainOpenGl)(complaints.get(driver) ?? '');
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
