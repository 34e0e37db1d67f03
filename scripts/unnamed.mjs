// A bundler's plug-in that leaves the functions' names out of the embedded WebAssembly. Only profiles use them.
// It keeps a character for each byte, since gzip finds few repeats in base 64.

import { readFileSync } from 'node:fs';

const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;

/** A section is its kind, its length in LEB128, and that many bytes. */
function withoutCustomSections(module) {
  const kept = [module.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES, end; start < module.length; start = end) {
    let [at, length, shift] = [start, 0, 0];
    do {
      length |= (module[++at] & 127) << shift;
      shift += 7;
    } while (module[at] > 127);
    end = at + 1 + length;
    if (module[start] !== CUSTOM_SECTION) kept.push(module.subarray(start, end));
  }
  return Buffer.concat(kept);
}

export const unnamed = {
  name: 'unnamed',
  load(path) {
    if (!/generated[\\/](geometry|kernels|vapour)\.ts$/.test(path)) return null;
    return readFileSync(path, 'utf8').replace(/(?<= = )"([^"]+)"/g, (_, text) => {
      const bytes = withoutCustomSections(Buffer.from(text, 'base64')).toString('latin1');
      return `btoa(${JSON.stringify(bytes)})`;
    });
  },
};
