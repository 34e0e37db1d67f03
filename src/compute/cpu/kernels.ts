// The WebAssembly module built from assembly/, which says what the arguments are. Addresses are in bytes.

import { type Exports, f32, f64 } from '../../generated/kernels.js';
import type { Precision } from '../backend.js';
import { SharedKernels } from '../threads/shared-kernels.js';

export type Kernels = SharedKernels<Exports>;

export function loadKernels(precision: Precision): Kernels {
  return new SharedKernels(precision === 'f32' ? f32 : f64);
}
