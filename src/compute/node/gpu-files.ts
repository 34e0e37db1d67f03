// The device files by which Linux shows that it has a GPU, whatever the state of its drivers.

import { accessSync, constants, existsSync, readdirSync } from 'node:fs';

export const NVIDIA_FILE = '/dev/nvidiactl';
/** The GPU as WSL passes it on. Every other has a render node. */
const WSL_FILE = '/dev/dxg';

function renderNodes(): string[] {
  try {
    return readdirSync('/dev/dri').flatMap((name) => (name.startsWith('renderD') ? [`/dev/dri/${name}`] : []));
  } catch {
    return [];
  }
}

export function gpuFiles(): string[] {
  return [...[NVIDIA_FILE, WSL_FILE].filter((file) => existsSync(file)), ...renderNodes()];
}

/** False only where there is surely none, which saves loading Dawn and the drivers. */
export function mayHaveGpu(): boolean {
  return process.platform !== 'linux' || gpuFiles().length > 0;
}

export function mayOpen(file: string): boolean {
  try {
    accessSync(file, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
