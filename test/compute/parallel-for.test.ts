import asc from 'assemblyscript/asc';
import { build, preview } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../demos/headless.js';
import { BackendError } from '../../src/errors.js';
import { scratchFolders } from '../io/scratch.js';
import { rollCall, SOURCE } from './page/roll-call.js';

const folder = scratchFolders();
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
/** Far more than a helper needs to start, on a busy machine too. */
const PATIENCE = 2000;

let binary: string;
beforeAll(async () => {
  const memory = {
    importMemory: true,
    noExportMemory: true,
    sharedMemory: true,
    initialMemory: 1,
    maximumMemory: 32768,
  };
  const compiled = await asc.compileString(SOURCE, { ...memory, runtime: 'stub', enable: ['threads'], use: 'abort=' });
  binary = Buffer.from(compiled.binary as Uint8Array).toString('base64');
});

test('a helper joins a loop, and each task runs once', async () => {
  expect(await rollCall(binary, PATIENCE)).toEqual({ threads: [0, 1], calls: [1] });
});

test('a task that fails on a helper fails the loop', async () => {
  await expect(rollCall(binary, PATIENCE, true)).rejects.toThrow(BackendError);
});

test('a bundled page has helpers if it is isolated and allows them, and works on one thread if not', async () => {
  const config = {
    configFile: false,
    root: 'test/compute/page',
    logLevel: 'warn',
    build: { outDir: folder(), emptyOutDir: true },
  } as const;
  await build(config);
  const browser = await launchChromium({ webgpu: false });
  try {
    for (const [headers, threads] of [
      [ISOLATION, [0, 1]],
      [{}, [0]],
      [{ ...ISOLATION, 'Content-Security-Policy': "worker-src 'none'" }, [0]],
    ] as const) {
      const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0, headers } });
      const page = await browser.newPage();
      await page.goto(String(server.resolvedUrls?.local[0]));
      const found = await page.evaluate(`rollCall('${binary}', ${threads.length > 1 ? PATIENCE : 30})`);
      await server.close();
      expect(found, JSON.stringify(headers)).toEqual({ threads, calls: [1] });
    }
  } finally {
    await browser.close();
  }
});
