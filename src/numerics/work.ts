// Long work as a generator, which yields wherever it may be set aside.

export type Work<Result = void> = Generator<void, Result, void>;

/** Awaited between stretches of work. It may throw, which ends the work. */
export type Pause = () => Promise<void>;

const ITEMS_AT_ONCE = 1024;
const STRETCH_MS = 100;

export function* each<Item>(items: Iterable<Item>, visit: (item: Item) => void): Work {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_AT_ONCE === 0) yield;
  }
  yield;
}

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export async function paced<Result>(work: Work<Result>, pause?: Pause): Promise<Result> {
  for (let since = performance.now(); ; ) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - since < STRETCH_MS) continue;
    await pause?.();
    since = performance.now();
  }
}
