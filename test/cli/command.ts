// Runs the built command as a user would. `npm test` builds it first.

import { type ChildProcess, spawn } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { StoredSummary } from '../../src/io/result.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.cjs');

export interface Ended {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export function launch(
  cwd: string,
  program: string,
  call: string[],
  env: NodeJS.ProcessEnv = {},
): { child: ChildProcess; ended: Promise<Ended> } {
  const child = spawn(program, call, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const text = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (piece: string) => {
      text[stream] += piece;
    });
  }
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...text }));
  });
  return { child, ended };
}

export const start = (cwd: string, ...call: string[]) => launch(cwd, process.execPath, [CLI, ...call]);
export const sessile = (cwd: string, ...call: string[]): Promise<Ended> => start(cwd, ...call).ended;

/** With the scene that `withScene` wrote. */
export const RUN = ['run', 'scene.json', '--out', 'out'];

export function withScene(folder: string, scene: object): string {
  writeFileSync(join(folder, 'scene.json'), JSON.stringify(scene));
  return folder;
}

export function summaryIn(folder: string, out = 'out'): StoredSummary {
  return JSON.parse(readFileSync(join(folder, out, 'summary.json'), 'utf8'));
}

/** Every file under a folder, by its relative path. */
export function filesUnder(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

/** A half disc of radius 0.3 that relaxes to a 60° cap in a fraction of a second. */
export const QUICK_SCENE = { dimension: 2, substrate: { angle: 60 }, drops: [{ center: [0], radius: 0.3 }] };
/** R(1 − cos θ), where R²(θ − sin θ cos θ) is the half disc's area. */
export const QUICK_APEX = 0.5 * Math.sqrt((0.045 * Math.PI) / (Math.PI / 3 - Math.sqrt(3) / 4));
