// Builds a C program of this folder against FFTW in single precision (Debian's libfftw3-dev).

import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const OPTIMISE = ['-O3', '-march=native'];
const LIBRARIES = ['-lfftw3f', '-lm'];

/** Gives the path of the program. */
export function compile(name: string): string {
  const folder = new URL('../../.cache/peers/', import.meta.url);
  const [source, program] = [new URL(`./${name}.c`, import.meta.url), new URL(name, folder)].map((url) =>
    fileURLToPath(url),
  );
  mkdirSync(folder, { recursive: true });
  try {
    execFileSync(process.env.CC ?? 'gcc', [...OPTIMISE, '-Wall', source, '-o', program, ...LIBRARIES], {
      stdio: 'inherit',
    });
  } catch (cause) {
    throw new Error(`${name}.c did not compile. \`node scripts/setup.mjs bench\` installs what it needs.`, { cause });
  }
  return program;
}
