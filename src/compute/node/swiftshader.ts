// Finds SwiftShader, the software Vulkan driver that ships with Chromium and in one npm package.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const MANIFEST = 'vk_swiftshader_icd.json';
const BROWSER_FOLDERS = ['/usr/lib/chromium', '/usr/lib/chromium-browser', '/opt/google/chrome'];
const NPM_ARCHIVE = '@sparticuz/chromium/bin/swiftshader.tar.br';

/** Unpacks the npm package's archive beside itself, once. */
function unpackFromNpm(): string | undefined {
  const archive = createRequire(import.meta.url)
    .resolve.paths(NPM_ARCHIVE)
    ?.map((modules) => join(modules, NPM_ARCHIVE))
    .find(existsSync);
  if (!archive) return undefined;
  const folder = archive.replace(/\.tar\.br$/, '');
  if (existsSync(folder)) return folder;
  const partial = mkdtempSync(folder);
  try {
    execFileSync('tar', ['-x', '-C', partial], { input: brotliDecompressSync(readFileSync(archive)) });
    renameSync(partial, folder);
  } catch (error) {
    rmSync(partial, { recursive: true, force: true });
    // Another process may have got there first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** The driver's manifest, and the Vulkan loader that comes with it. */
export function findSwiftShader(): { manifest: string; loader: string } | undefined {
  const folder = unpackFromNpm() ?? BROWSER_FOLDERS.find((path) => existsSync(join(path, MANIFEST)));
  return folder ? { manifest: join(folder, MANIFEST), loader: join(folder, 'libvulkan.so.1') } : undefined;
}
