// WebGPU's flag values. Browsers define them as globals, and Node does not.

export const USAGE = {
  mapRead: 1,
  copySource: 4,
  copyTarget: 8,
  index: 16,
  vertex: 32,
  uniform: 64,
  storage: 128,
  queryResolve: 512,
} as const;
export const TEXTURE_USAGE = { copyTarget: 2, sampled: 4, storage: 8 } as const;
export const MAP_READ = 1;
export const COMPUTE_STAGE = 4;
