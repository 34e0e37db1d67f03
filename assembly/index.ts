// The CPU back end's kernels. src/compute/cpu/kernels.ts declares them for TypeScript.

export { sumColumns } from './columns';
export { grid } from './gridding';
export { scratchBytes, transformLines } from './lines';
export { setFrame, setGrid } from './weights';

/** The host lays out all memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
