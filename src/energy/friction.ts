// The friction of a moving contact line, as a term of one step's energy: half of each node's drag times its offset squared.
// The kernels are in assembly/geometry/line/friction.ts.

import type { Pointer } from '../generated/geometry.js';
import type { Reals } from '../mesh/kernel-memory.js';
import type { Scope } from '../mesh/scope.js';
import { type LineLaw, resistanceOf } from './line-law.js';

/** Over the drop's size. Under the whole pull of its surface, a line then moves by a millionth of that size. */
const FROZEN = 1e6;

export class Friction {
  constructor(
    private readonly memory: Scope,
    private readonly line: Pointer<'Line'>,
    private readonly gradient: Reals,
    private readonly size: number,
    readonly law: LineLaw,
  ) {}

  /** For a step that takes no time, in which the surface comes to rest on its line. */
  freeze(): void {
    this.memory.kernels.layDrags(this.line, this.gradient, FROZEN / this.size, false);
  }

  /** For a backward step of so many seconds. */
  over(seconds: number): void {
    this.memory.kernels.layDrags(this.line, this.gradient, ...this.paceOver(seconds));
  }

  /** Turns the backward step that gave these offsets into one by the speeds half way. */
  centre(seconds: number, midwayPulls: Reals, offsets: Reals): void {
    this.memory.kernels.centreDrags(this.line, midwayPulls, offsets, ...this.paceOver(seconds));
  }

  private paceOver(seconds: number): [pace: number, viscous: boolean] {
    return [resistanceOf(this.law) / seconds, this.law.kind === 'viscosity'];
  }
}
