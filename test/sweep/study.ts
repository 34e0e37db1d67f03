// Small sweeps whose answers are known, and readers for what a sweep leaves behind.

import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { QUICK_SCENE } from '../cli/command.js';

export const SWEEP = ['sweep', 'study.json', '--out', 'out'];

export function withStudy(folder: string, study: object): string {
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  return folder;
}

/** A 2D drop on uniform walls of 40°, 41° and so on. */
export function angleStudy(count: number): object {
  return { scene: QUICK_SCENE, vary: [{ key: 'substrate.angle', label: 'wall', from: 40, to: 39 + count, count }] };
}

/** Read by Python's csv module, which shares nothing with the writer. */
export function rowsOf(folder: string, file = 'out/sweep.csv'): Record<string, string>[] {
  const script =
    'import csv,json,sys; print(json.dumps(list(csv.DictReader(open(sys.argv[1], encoding="utf8", newline="")))))';
  return JSON.parse(execFileSync('/usr/bin/python3', ['-c', script, join(folder, file)], { encoding: 'utf8' }));
}

/** Every point once and in order, each with Young's angle of its own wall. */
export function expectAngles(rows: Record<string, string>[], count: number): void {
  expect(rows.map(({ point, status }) => `${point} ${status}`)).toEqual(
    Array.from({ length: count }, (_, point) => `${point} equilibrium`),
  );
  for (const [point, { meanAngle }] of rows.entries()) expect(Number(meanAngle)).toBeCloseTo(40 + point, 0);
}

export function recordsIn(folder: string): string[] {
  const points = join(folder, 'out/points');
  return existsSync(points) ? readdirSync(points).filter((name) => name.endsWith('.json')) : [];
}

export function until(condition: () => unknown): Promise<unknown> {
  return vi.waitUntil(condition, { timeout: 100_000, interval: 10 });
}

/** The processes that one of the test's own has started. */
export function childrenOf(pid: number | undefined): number[] {
  return processes().flatMap(([child, parent]) => (Number(parent) === pid ? Number(child) : []));
}

/** An orphan that has ended stays listed until it is reaped. */
export function isRunning(pid: number): boolean {
  return processes().some(([listed, , state]) => Number(listed) === pid && !state.startsWith('Z'));
}

function processes(): string[][] {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' });
  return table.split('\n').map((line) => line.trim().split(/\s+/));
}

/** A scene that would step for days. */
export const ENDLESS = { ...QUICK_SCENE, method: { timeStep: 1e-4 }, stop: { time: 1e6 } };
