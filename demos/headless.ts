// The built demos on a local server, in headless Chromium with software WebGPU: for the tests and the manual's picture.

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { build, preview } from 'vite';

export interface Site {
  /** Ends in a slash. It is not the server's root, as on most static hosts. */
  url: string;
  /** Holds the files that are served. */
  folder: string;
  close(): Promise<void>;
}

const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

export async function serveDemos(): Promise<Site> {
  const folder = await mkdtemp(join(tmpdir(), 'sessile-demos-'));
  const configFile = fileURLToPath(new URL('vite.config.ts', import.meta.url));
  const config = { configFile, logLevel: 'warn', build: { outDir: folder, emptyOutDir: true } } as const;
  await build(config);
  const server = await preview({ ...config, base: '/demos/', preview: { host: '127.0.0.1', port: 0 } });
  const close = async (): Promise<void> => {
    await server.close();
    await rm(folder, { recursive: true });
  };
  return { url: String(server.resolvedUrls?.local[0]), folder, close };
}

/** The variable CHROMIUM names another browser than Debian's. */
export function launchChromium({ webgpu = true } = {}): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
  return chromium.launch({ executablePath, args: webgpu ? SOFTWARE_WEBGPU : ['--disable-gpu'] });
}

/** Waits until the playground's liquid has stopped and is drawn, and gives its status. */
export async function settled(page: Page): Promise<string> {
  await page.locator('#playground[data-busy=false] #viewport[aria-busy=false]').waitFor({ timeout: 100_000 });
  return page.locator('#status').innerText();
}
