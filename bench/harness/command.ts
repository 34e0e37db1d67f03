// Runs a built `sessile` as a user would, and measures the whole process.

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

export interface Call {
  /** The folder of a built package. */
  root?: string;
  command?: 'run' | 'heat';
  input: object;
  /** The content of each file that the input names. */
  files?: Readonly<Record<string, string | Uint8Array>>;
  flags?: readonly string[];
  /** After so long it is killed. */
  mostSeconds?: number;
}

/** A command that did not end with status 0. */
export class Unfinished extends Error {}

/** Preloaded, to tell the process's peak memory on a descriptor of its own. Its threads load it too. */
const PROBE = `if (require('node:worker_threads').isMainThread)
  process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));`;

export function timeCall(asked: Call): CommandRun {
  const { root = packageFile('.'), command = 'run', input, files = {}, flags = [], mostSeconds } = asked;
  const cwd = mkdtempSync(join(tmpdir(), 'sessile-bench-'));
  try {
    writeFileSync(join(cwd, 'input.json'), JSON.stringify(input));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    writeFileSync(join(cwd, 'probe.cjs'), PROBE);
    const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    const call = ['--require', './probe.cjs', join(root, bin.sessile), command, 'input.json', '--out', 'out'];
    const start = performance.now();
    const { status, signal, stderr, output } = spawnSync(process.execPath, [...call, ...flags], {
      cwd,
      // Node parses all its certificates at every start where this is set, which takes longer than the start itself.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
      timeout: mostSeconds && Math.round(1000 * mostSeconds),
      killSignal: 'SIGKILL',
    });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) throw new Unfinished(`sessile ${command} in ${root} ended with ${signal ?? status}:\n${stderr}`);
    const summary = JSON.parse(readFileSync(join(cwd, 'out/summary.json'), 'utf8'));
    return { seconds, peakMebibytes: Number(String(output[3])) / 1024, summary };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** `sessile run` of this checkout. */
export function runCommand(scene: object, ...flags: string[]): CommandRun {
  return timeCall({ input: scene, flags });
}

/** A JSON file of this checkout. */
export function inputAt(path: string): object {
  return JSON.parse(readFileSync(packageFile(path), 'utf8'));
}

/** The run of median time. */
export function medianRun<Run extends { seconds: number }>(runs: readonly Run[]): Run {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}
