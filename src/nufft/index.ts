// `sessile/nufft`: the non-uniform FFT alone. docs/nufft.md describes it.

export { type Backend, type BackendChoice, type BackendOptions, openBackend, type Precision } from '../compute/open.js';
export { BackendError, DeviceLostError, InputError } from '../errors.js';
export { Plan, type PlanOptions } from './plan.js';
