// Drives Surface Evolver (Debian's evolver-nox): a peer for time to equilibrium, and an independent source of shapes.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { MEASURES, type Measures } from './measures.js';
import type { PatternedDrop } from './patterns.js';

export interface EvolverOptions {
  /** Divides the length of the mesh's edges. 1 is the quickest that reaches 1%. */
  fineness?: number;
  /** Each level halves the blur of the pattern's edges, and refines the mesh along the wall to match. */
  levels?: number;
  /** Of refining and descending, in each level. */
  rounds?: number;
}

export interface EvolverLevel extends Measures {
  /** Half the width over which the pattern's edges are blurred. */
  blur: number;
  vertices: number;
  /** Since the start of the process, by the wall's clock and by Evolver's count of CPU time. */
  seconds: number;
  cpuSeconds: number;
}

/** In drop radii. */
const FIRST_BLUR = 0.1;

// Evolver needs a differentiable energy, so a pattern's edge is half a sine wave, `blur` to either side.
const phase = (axis: 'x' | 'y'): string => `(pi / 2 * maximum(-1, minimum(1, (${axis} - half_${axis}) / blur)))`;
const IN_BAND_X = `((1 - sin(${phase('x')})) / 2)`;
const BAND_Y_BELOW = `((y + half_y - maximum(abs(y - half_y), blur)) / 2 + blur / pi * cos(${phase('y')}))`;

/** The length of patch between the x axis and the point (x, y), as a formula for Evolver. */
const PATCH_COLUMN = {
  stripe: BAND_Y_BELOW,
  rectangle: `${IN_BAND_X} * ${BAND_Y_BELOW}`,
  cross: `y - (1 - ${IN_BAND_X}) * (y - ${BAND_Y_BELOW})`,
};

function datafile(drop: PatternedDrop, { fineness = 1, levels = 3, rounds = 2 }: EvolverOptions): string {
  const [halfX, halfY] = [drop.halfX / drop.radius, drop.halfY / drop.radius];
  const parameters = {
    half_x: halfX,
    half_y: halfY,
    cos_background: Math.cos((drop.background * Math.PI) / 180),
    cos_patch: Math.cos((drop.patch * Math.PI) / 180),
    // The blur must not reach a mirror plane.
    blur: Math.min(FIRST_BLUR, halfY, drop.pattern === 'stripe' ? Infinity : halfX),
    fineness,
    levels,
    rounds,
  };
  return [
    ...Object.entries(parameters).map(([name, value]) => `parameter ${name} = ${value}`),
    `#define PATCH_COLUMN ${PATCH_COLUMN[drop.pattern]}`,
    readFileSync(new URL('./quarter-drop.fe', import.meta.url), 'utf8'),
  ].join('\n');
}

function levelFrom(numbers: number[], radius: number, seconds: number): EvolverLevel {
  const [blur, cpuSeconds, vertices, energy, pressure, ...lengths] = numbers;
  const [apexHeight, onXAxis, onYAxis, maxX, maxDiagonal] = lengths.map((length) => length * radius);
  return {
    ...{ blur: blur * radius, vertices, seconds, cpuSeconds },
    ...{ energy: energy * radius ** 2, pressure: pressure / radius, apexHeight, onXAxis, onYAxis, maxX, maxDiagonal },
  };
}

/** The equilibrium at each level, for the whole drop and in its own units. Evolver computes a quarter of it. */
export async function runEvolver(drop: PatternedDrop, options: EvolverOptions = {}): Promise<EvolverLevel[]> {
  const folder = mkdtempSync(join(tmpdir(), 'sessile-evolver-'));
  try {
    writeFileSync(join(folder, 'drop.fe'), datafile(drop, options));
    const start = performance.now();
    // -x exits on an error, where Evolver would otherwise prompt.
    const evolver = spawn('evolver', ['-x', 'drop.fe'], { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
    const levels: EvolverLevel[] = [];
    const complaints: string[] = [];
    createInterface(evolver.stderr).on('line', (line) => {
      const [word, ...numbers] = line.split(' ');
      if (word !== 'measured') complaints.push(line);
      else levels.push(levelFrom(numbers.map(Number), drop.radius, (performance.now() - start) / 1000));
    });
    const [status] = await once(evolver, 'close').catch((cause) => {
      throw new Error('Surface Evolver did not start. `node scripts/setup.mjs bench` installs it.', { cause });
    });
    if (status !== 0 || levels.length === 0) throw new Error(`Surface Evolver failed:\n${complaints.join('\n')}`);
    return levels;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs a script of this folder with its parameters. It gives the numbers of each line that starts with `measured`. */
export function runScript(name: string, parameters: Record<string, number>): { rows: number[][]; seconds: number } {
  const folder = mkdtempSync(join(tmpdir(), 'sessile-evolver-'));
  const head = Object.entries(parameters).map(([key, value]) => `parameter ${key} = ${value}\n`);
  writeFileSync(join(folder, name), head.join('') + readFileSync(new URL(`./${name}`, import.meta.url)));
  const start = performance.now();
  const { status, stderr, error } = spawnSync('evolver', ['-x', name], { cwd: folder, encoding: 'utf8', input: '' });
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(`Surface Evolver failed: ${error ?? stderr}`);
  return { rows: [...stderr.matchAll(/^measured (.*)$/gm)].map(([, line]) => line.split(' ').map(Number)), seconds };
}

/** The limit of sharp pattern edges. A pinned contact line rests within the blur, so its error is first order. */
export function sharpLimit(levels: readonly Measures[]): Measures {
  const [coarse, fine] = levels.slice(-2);
  const limit = {} as Measures;
  for (const name of MEASURES) limit[name] = 2 * fine[name] - coarse[name];
  return limit;
}

/** Values to compare with: a fine mesh, extrapolated to sharp edges. */
export async function evolverReference(drop: PatternedDrop, options: EvolverOptions = {}): Promise<Measures> {
  return sharpLimit(await runEvolver(drop, { fineness: 3, levels: 4, rounds: 3, ...options }));
}

/** A reference takes Evolver up to a minute, so it is kept. */
export async function keptReference(drop: PatternedDrop): Promise<Measures> {
  const folder = new URL('../../.cache/evolver/', import.meta.url);
  const file = new URL(`${Object.values(drop).join('_')}.json`, folder);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, JSON.stringify(await evolverReference(drop)));
  return JSON.parse(readFileSync(file, 'utf8'));
}
