// A wall whose height is a formula. Its slopes and curvatures are taken by differences.

import type { Terrain } from './relief.js';

/** In radii. Slopes then have nine digits, and curvatures six. */
const DIFFERENCE = 5e-5;

export class FormulaWall implements Terrain {
  /** `radius` is that of its relief. */
  constructor(
    readonly heightAt: Terrain['heightAt'],
    private readonly radius: number,
  ) {}

  jetAt(x: number, y: number, jet: Float64Array, twice: boolean): void {
    const height = this.heightAt;
    const step = DIFFERENCE * this.radius;
    const east = height(x + step, y);
    const west = height(x - step, y);
    const north = height(x, y + step);
    const south = height(x, y - step);
    jet[0] = height(x, y);
    jet[1] = (east - west) / (2 * step);
    jet[2] = (north - south) / (2 * step);
    if (!twice) return;
    jet[3] = (east + west - 2 * jet[0]) / (step * step);
    jet[4] = (north + south - 2 * jet[0]) / (step * step);
    const diagonal = (height(x + step, y + step) + height(x - step, y - step) - 2 * jet[0]) / (step * step);
    jet[5] = (diagonal - jet[3] - jet[4]) / 2;
  }
}
