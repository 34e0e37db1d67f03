// `sessile doctor`: what this machine can compute on, and how to get more.

import { availableParallelism, totalmem } from 'node:os';
import type { Command } from 'commander';
import { AutoBackend } from '../../compute/auto.js';
import { whyNoAdapter, whyNoDawn } from '../../compute/node/dawn.js';
import { listAdapters, obstacles, openNodeBackend } from '../../compute/node/index.js';
import { addressLimit, describeLimit } from '../../compute/threads/address-space.js';
import { BackendError } from '../../errors.js';
import { VERSION } from '../../io/version.js';
import { createDiffuser } from '../../nufft/diffuser.js';
import { EXIT } from './exit.js';
import type { BackendFlag } from './options.js';

/** One source of unit weight, far above its floor, makes a column whose middle has this value for σ = 1. */
const COLUMN_VALUE = 1 / (2 * Math.PI);
const COLUMN_TOLERANCE = 1e-4;

export function define(command: Command): void {
  command
    .description('list the WebGPU adapters here, try each back end, and say why a GPU does not work')
    .action(doctor);
}

/** Opens a back end as a run would, and checks a heat step whose answer is known. */
async function tryBackend(choice: BackendFlag): Promise<{ works: boolean; text: string }> {
  try {
    // On demand, it keeps its warnings to itself: the report ends with the same.
    const backend = await openNodeBackend(choice, { onDemand: true });
    if (backend instanceof AutoBackend) await backend.openGpu();
    const diffuser = createDiffuser(backend);
    const [sources, weights, targets] = [Float64Array.of(0, 0, 16), Float64Array.of(1), Float64Array.of(0, 0, 8)];
    const [[value]] = await diffuser
      .diffuse([{ dimension: 3, sigma: 1, sources, weights, floor: 0, targets }])
      .finally(() => {
        diffuser.dispose();
        backend.dispose();
      });
    const works = Math.abs(value - COLUMN_VALUE) < COLUMN_TOLERANCE;
    return { works, text: `${works ? 'works' : 'GIVES WRONG VALUES'}, on ${backend.kind} (${backend.adapter})` };
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    return { works: false, text: `does not work: ${error.message}` };
  }
}

async function doctor(): Promise<void> {
  const memory = `${(totalmem() / 2 ** 30).toFixed(1)} GiB`;
  console.log(
    `sessile ${VERSION}, Node ${process.versions.node}, ${process.platform} ${process.arch}, ${availableParallelism()} cores, ${memory}`,
  );
  if (addressLimit() < Infinity) console.log(`${describeLimit()}.`);
  const adapters = await listAdapters();
  console.log(`\nWebGPU adapters:${adapters.length === 0 ? ' none' : ''}`);
  for (const { name, software, driver, bufferBytes } of adapters) {
    console.log(
      `  ${name}\n    ${software ? 'software' : 'hardware'}, ${driver} driver, buffers of up to ${Math.round(bufferBytes / 2 ** 20)} MiB`,
    );
  }
  console.log('\nBack ends:');
  for (const choice of ['auto', 'webgpu', 'cpu'] as const) {
    const { works, text } = await tryBackend(choice);
    console.log(`  --backend ${choice.padEnd(7)}${text}`);
    if (choice === 'auto' && !works) process.exitCode = EXIT.failed;
  }
  if (adapters.length > 1) console.log('\nTo choose an adapter, set SESSILE_ADAPTER to part of its name.');
  // With no adapter at all, the WebGPU back end's own message has said why.
  if (adapters.length > 0 && adapters.every(({ software }) => software)) {
    console.log('\nNo hardware GPU works, so auto takes the CPU, which is faster than a software adapter.');
    for (const obstacle of obstacles()) console.log(`  ${obstacle}`);
  }
  if (process.platform === 'linux' && !whyNoDawn() && adapters.every(({ driver }) => driver === 'SwiftShader')) {
    console.log(`\n${whyNoAdapter('OpenGL ES')}`);
  }
}
