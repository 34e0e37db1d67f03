// `sessile/nufft` in Node: the same names, with adapters found through Dawn.

export { openNodeBackend as openBackend } from '../compute/node/index.js';
export * from './index.js';
