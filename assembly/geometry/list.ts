// A list of reals that grows on the stack.

import { copyOf, Reals, record, take } from './memory';

const FIRST_ROOM = 256;

/** Growing leaves the old values where they were, so an address among them stays good. */
@unmanaged
export class List {
  values: Reals;
  count: i32;
  room: i32;

  @inline
  push(value: f64): void {
    if (this.count == this.room) this.grow();
    this.values[this.count++] = value;
  }

  push2(a: f64, b: f64): void {
    this.push(a);
    this.push(b);
  }

  push3(a: f64, b: f64, c: f64): void {
    this.push(a);
    this.push(b);
    this.push(c);
  }

  grow(): void {
    this.room *= 2;
    this.values = copyOf(this.values, this.count, this.room);
  }
}

export function makeList(): List {
  const list = record<List>();
  list.values = take<f64>(FIRST_ROOM);
  list.count = 0;
  list.room = FIRST_ROOM;
  return list;
}

/** Shell's method, which is plain insertion for the few values that there usually are. */
export function sort(values: Reals, count: i32): void {
  let gap = 1;
  while (9 * gap < count) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let i = gap; i < count; i++) {
      const value = values[i];
      let j = i;
      for (; j >= gap && values[j - gap] > value; j -= gap) values[j] = values[j - gap];
      values[j] = value;
    }
  }
}
