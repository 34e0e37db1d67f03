// Back ends in Node.

import type { Backend } from '../backend.js';
import { type BackendChoice, type BackendOptions, openBackend } from '../open.js';

export function openNodeBackend(choice: BackendChoice = 'auto', options: BackendOptions = {}): Promise<Backend> {
  return openBackend(choice, options);
}
