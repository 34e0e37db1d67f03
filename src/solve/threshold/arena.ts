// Room for the large arrays of one step, which the next step uses again. Fresh ones would cost more in page faults
// than the arithmetic that fills them.

/** So that a drop that gains a few nodes does not outgrow the room. */
const HEADROOM = 1.25;

export class Arena {
  private room = new Float64Array(0);
  private used = 0;

  /** The entries may hold anything. They are good until the next `reset`. */
  take(count: number): Float64Array {
    this.used += count;
    return this.used <= this.room.length ? this.room.subarray(this.used - count, this.used) : new Float64Array(count);
  }

  reset(): this {
    if (this.used > this.room.length) this.room = new Float64Array(Math.ceil(HEADROOM * this.used));
    this.used = 0;
    return this;
  }
}
