// Where along the inward normal an extension samples its data, and with what weights.

import { InputError } from '../../errors.js';
import { extensionRule } from './rule.js';
import { shrink } from './shrinking.js';
import { rollOff } from './window.js';

export interface ExtensionOptions {
  /** How many derivatives match across the boundary. */
  order: number;
  /** The extension falls to zero at this distance outside. */
  width: number;
  /** The rule's nodes lie on [0, span]. A larger span gives smaller weights and a rougher extension. Default 2. */
  span?: number;
  /**
   * The shrinking function takes distances up to `from` (at least `width`) to distances up to `to`, so that data is
   * sampled no deeper than span · to. Default: none, and the depth is span · width.
   */
  shrinking?: { from: number; to: number };
  /** Depths between which a second window fades the data itself. Default: none. */
  fade?: readonly [start: number, end: number];
}

/** The extension at one point is Σ weightsⱼ · (the data at depthsⱼ below the nearest boundary point). */
export interface Stencil {
  depths: number[];
  weights: number[];
}

/** The stencil for each distance ≥ 0 outside the boundary. Samples of zero weight are left out. */
export function extensionStencil(options: ExtensionOptions): (distance: number) => Stencil {
  const { order, width, span = 2, shrinking: { from, to } = { from: width, to: width }, fade } = options;
  const rule = extensionRule(order, span);
  if (!(width > 0 && Number.isFinite(width))) throw new InputError(`width: expected a positive number, got ${width}`);
  if (!(to > 0 && to <= from && from >= width && Number.isFinite(from))) {
    throw new InputError(`shrinking: expected 0 < to ≤ from and width ≤ from, got from ${from} and to ${to}`);
  }
  if (fade && !(fade[0] >= 0 && fade[1] > fade[0])) {
    throw new InputError(`fade: expected depths with 0 ≤ start < end, got ${fade.join(' and ')}`);
  }
  return (distance) => {
    const stencil: Stencil = { depths: [], weights: [] };
    const window = rollOff(distance, 0, width);
    if (window === 0) return stencil;
    const shrunk = from * shrink(distance / from, order, to / from);
    rule.nodes.forEach((node, j) => {
      const weight = window * rule.weights[j] * (fade ? rollOff(node * shrunk, ...fade) : 1);
      if (weight === 0) return;
      stencil.depths.push(node * shrunk);
      stencil.weights.push(weight);
    });
    return stencil;
  };
}
