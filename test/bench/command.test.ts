import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { BenchReport } from '../../src/app/bench/report.js';
import { CLI, launch, sessile } from '../cli/command.js';
import { scratchFolders } from '../io/scratch.js';

const folder = scratchFolders();
const read = (here: string, name: string): string => readFileSync(join(here, 'sessile-bench', name), 'utf8');

test('every stage is timed on both back ends, with errors that are small but measured', async () => {
  const here = folder();
  const { status, stdout, stderr } = await sessile(here, 'bench', '--quick');
  expect(status, stderr).toBe(0);
  const { formatVersion, backends }: BenchReport = JSON.parse(read(here, 'bench.json'));
  expect(formatVersion).toBe(1);
  expect(backends.map(({ kind }) => kind)).toEqual(['cpu', 'webgpu']);
  for (const { adapter, sizes } of backends) {
    expect(stdout).toContain(adapter);
    // Twice the radius is four times the area.
    expect(sizes[1].nodes / sizes[0].nodes).toBeCloseTo(4, 0);
    for (const { milliseconds, errors } of sizes) {
      for (const stage of ['bin', 'spread', 'fft', 'interpolate', 'transfer', 'threshold', 'remesh'] as const) {
        expect(milliseconds[stage], stage).toBeGreaterThan(0);
      }
      expect(Math.min(...Object.values(errors))).toBeGreaterThan(0);
      expect(errors.heat).toBeLessThan(1e-5);
      expect(Math.max(errors.step, errors.remesh)).toBeLessThan(1e-3);
    }
  }
  const [[onCpu], [onGpu]] = backends.map(({ runs }) => runs);
  expect(onGpu.measures.wettedArea / onCpu.measures.wettedArea).toBeCloseTo(1, 2);
  expect(onGpu.hostShare).toBeGreaterThan(0);
  expect(onGpu.hostShare).toBeLessThan(1);
  // The mesh goes up at least once, with 16 bytes for a node.
  expect(onGpu.bytes).toBeGreaterThan((16 * onGpu.nodes) / onGpu.steps);
  expect(stdout).toContain('kB moved');
  expect(stdout.includes('SOFTWARE')).toBe(/llvmpipe|swiftshader/i.test(backends[1].adapter));
  expect(read(here, 'bench.txt')).toBe(stdout);
  // Four curves of two sizes each.
  expect(read(here, 'bench.svg').match(/<circle/g)).toHaveLength(8);
});

test('without an adapter the CPU alone is timed, and the table says so', async () => {
  const here = folder();
  const call = [CLI, 'bench', '--quick', '--repeats', '1'];
  const { status, stdout } = await launch(here, process.execPath, call, { SESSILE_ADAPTER: 'no such name' }).ended;
  expect(status).toBe(0);
  expect(stdout).toContain('Only the CPU was timed: no WebGPU adapter was found');
  expect(JSON.parse(read(here, 'bench.json'))).toMatchObject({ repeats: 1, backends: [{ kind: 'cpu' }] });
});

test('an earlier result is not replaced without --force', async () => {
  const here = folder();
  writeFileSync(join(here, 'bench.json'), 'earlier');
  expect(await sessile(here, 'bench', '--out', '.')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(readFileSync(join(here, 'bench.json'), 'utf8')).toBe('earlier');
});
