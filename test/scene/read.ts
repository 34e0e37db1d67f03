// Reads scenes in tests, with their files in memory.

import { nodeDecoders } from '../../src/io/read/scene-file.js';
import type { FileContent } from '../../src/scene/files.js';
import type { Scene, SceneSubstrate } from '../../src/scene/schema.js';
import { type Setup, setUp } from '../../src/scene/setup.js';
import type { Pattern } from '../../src/solid/pattern/pattern.js';

export type Files = Record<string, FileContent>;

export function read(scene: unknown, files: Files = {}): Promise<Setup> {
  return setUp({ scene: scene as Scene, loadFile: (name) => files[name] }, nodeDecoders);
}

export async function patternOf(substrate: SceneSubstrate, files: Files = {}, dimension: 2 | 3 = 3): Promise<Pattern> {
  const { problem } = await read({ dimension, substrate, drops: [{ radius: 0.3 }] }, files);
  return problem.solid?.flatWall?.mean as Pattern;
}

/** The integral of cos θ over the square of this half-width about a point. */
export function integral(pattern: Pattern, half: number, [x, y] = [0.0123, -0.0071], n = 36): number {
  const cell = (2 * half) / n;
  return pattern.average({ x: x - half, y: y - half, cell, nx: n, ny: n }).reduce((a, b) => a + b) * cell * cell;
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
}
