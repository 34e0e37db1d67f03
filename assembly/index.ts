// The CPU back end's kernels. scripts/bindings.mjs declares them for TypeScript.

export { sumColumns } from './columns';
export { chunkBytes } from './grid';
export { interpolate, interpolateSorted } from './interpolate';
export { scratchBytes, transformLines } from './lines';
export { sampleLines, samplingBytes } from './sampling';
export { cubeCount, findBoxes, findRuns } from './shell';
export { countPoints, placeBytes, placePoints, startBins } from './sort';
export { clear, spread, tileBytes } from './spread';

/** The host lays out all memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
