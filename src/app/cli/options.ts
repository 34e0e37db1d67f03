// Options that several commands share.

import { InvalidArgumentError, Option } from 'commander';
import { MOST_THREADS } from '../../compute/threads/limit.js';

export type BackendFlag = 'auto' | 'webgpu' | 'cpu';

export function backendOption(): Option {
  return new Option(
    '--backend <kind>',
    'auto takes a hardware GPU for large steps, else the CPU; webgpu takes any adapter',
  )
    .choices(['auto', 'webgpu', 'cpu'])
    .default('auto');
}

export function threadsOption(byDefault = 'one for each core'): Option {
  return new Option('--threads <n>', `CPU threads; results do not depend on it (default: ${byDefault})`).argParser(
    (text) => {
      const count = parsePositiveCount(text);
      if (count > MOST_THREADS) throw new InvalidArgumentError(`The limit is ${MOST_THREADS}.`);
      return count;
    },
  );
}

export function outOption(): Option {
  return new Option('-o, --out <dir>', 'folder for the results').makeOptionMandatory();
}

export function forceOption(): Option {
  return new Option('-f, --force', 'replace an existing result');
}

export function parseCount(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(text);
}

export function parsePositiveCount(text: string): number {
  const count = parseCount(text);
  if (count === 0) throw new InvalidArgumentError('Expected 1 or more.');
  return count;
}

export function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (text.trim() === '' || !(seconds >= 0)) throw new InvalidArgumentError('Expected seconds, 0 or more.');
  return seconds;
}
