// The helper threads of this process. They start once there has been work enough to pay for them, and end when idle.

import { BackendError } from '../../errors.js';
import { helper } from '../../generated/threads.js';
import { Board, type Kernel, type Loop } from './board.js';
import type { Introduction } from './helper.js';
import { spawn, type Thread } from './spawn.js';

/**
 * Starting a helper takes about this many milliseconds of a core. One starts each time that all threads together have
 * worked so long in loops, so their number doubles quickly in a large run, and a small run starts none.
 */
const START_MS = 25;
const IDLE_MS = 5000;

export type Shared = Pick<Introduction, 'id' | 'module' | 'memory'>;

class Team {
  private readonly board = new Board();
  private readonly helpers: (Thread | undefined)[] = [];
  private readonly introduced = new Set<Shared>();
  private workedMs = 0;
  private busy = true;
  private readonly timer = setInterval(() => {
    if (!this.busy) disband();
    this.busy = false;
  }, IDLE_MS);

  constructor() {
    this.timer.unref?.();
  }

  run(shared: Shared, task: Kernel, loop: Loop): void {
    const { board, helpers } = this;
    const { count, threads, values } = loop;
    this.busy = true;
    if (!this.introduced.has(shared)) {
      this.introduced.add(shared);
      for (let thread = 1; thread <= helpers.length; thread++) this.introduce(shared, thread);
    }
    const wanted = Math.min(threads, count) - 1;
    let last = performance.now();
    let sound: boolean;
    board.offer(loop, 1);
    try {
      for (let index = 0; index < count; index = board.claim()) {
        task(index, 0, ...values);
        if (helpers.length >= wanted) continue;
        const now = performance.now();
        this.workedMs += (now - last) * (1 + helpers.length);
        if (this.workedMs >= START_MS) this.recruit();
        last = performance.now();
      }
    } finally {
      sound = board.close();
    }
    if (!sound) throw new BackendError('a kernel failed on a helper thread');
  }

  knows(shared: Shared): boolean {
    return this.introduced.has(shared);
  }

  end(): void {
    clearInterval(this.timer);
    for (const thread of this.helpers) thread?.terminate();
  }

  private recruit(): void {
    this.workedMs = 0;
    const thread = this.helpers.push(spawn(helper));
    for (const shared of this.introduced) this.introduce(shared, thread);
  }

  private introduce(shared: Shared, thread: number): void {
    this.helpers[thread - 1]?.postMessage({ ...shared, board: this.board.buffer, thread } satisfies Introduction);
  }
}

let team: Team | undefined;

function disband(): void {
  team?.end();
  team = undefined;
}

export function runLoop(shared: Shared, task: Kernel, loop: Loop): void {
  team ??= new Team();
  team.run(shared, task, loop);
}

/** A helper collects no garbage while it waits, so the way to free a memory that it holds is to end it. */
export function forget(shared: Shared): void {
  if (team?.knows(shared)) disband();
}
