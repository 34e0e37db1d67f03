// Runs the built `sessile run` as a user would, and measures the whole process.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../../src/io/version.js';
import type { Summary } from '../../src/simulation/summary.js';

export interface CommandRun {
  /** From the start of the process to its exit. */
  seconds: number;
  peakMebibytes: number;
  summary: Summary;
}

/** Preloaded, to tell the process's peak memory on a descriptor of its own. */
const PROBE = "process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));";

export function runCommand(scene: object, ...flags: string[]): CommandRun {
  const cwd = mkdtempSync(join(tmpdir(), 'sessile-bench-'));
  try {
    writeFileSync(join(cwd, 'scene.json'), JSON.stringify(scene));
    writeFileSync(join(cwd, 'probe.cjs'), PROBE);
    const call = [
      '--require',
      './probe.cjs',
      packageFile('dist/cli.js'),
      'run',
      'scene.json',
      '--out',
      'out',
      ...flags,
    ];
    const start = performance.now();
    const { status, stderr, output } = spawnSync(process.execPath, call, {
      cwd,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`sessile run ended with status ${status}:\n${stderr}`);
    const summary = JSON.parse(readFileSync(join(cwd, 'out/summary.json'), 'utf8'));
    return { seconds, peakMebibytes: Number(String(output[3])) / 1024, summary };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The run of median time. */
export function medianRun<Run extends { seconds: number }>(runs: readonly Run[]): Run {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}
