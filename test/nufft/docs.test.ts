import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { globals } from 'webgpu';
import { ownDevice } from '../compute/backends.js';

const EXAMPLES = [...readFileSync('docs/nufft.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

async function run(example: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'sessile-'));
  const file = join(folder, 'example.ts');
  writeFileSync(file, example.replace("'sessile/nufft'", JSON.stringify(resolve('src/nufft/index.ts'))));
  await import(file).finally(() => rmSync(folder, { recursive: true }));
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test("the manual's plan prints what its comment says", async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await run(EXAMPLES[0]);
  expect(EXAMPLES[0]).toContain(`// ${log.mock.calls[0].join(' ')},`);
});

test("the manual's example on the caller's buffers is valid WebGPU", async () => {
  const device = await ownDevice();
  for (const [name, value] of Object.entries({ ...globals, device })) vi.stubGlobal(name, value);
  device.pushErrorScope('validation');
  await run(EXAMPLES[1]);
  expect(await device.popErrorScope()).toBeNull();
  device.destroy();
});
