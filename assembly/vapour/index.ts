// The kernels of the vapour field, in f32. src/vapour/operator.ts lays out their memory.

export { invertBlocks, multiplyBlocks } from './blocks';
export { fillPanelBlocks } from './panels';
export { fillProxyBlocks, weighProxies } from './proxies';

/** The host lays out all memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
