// Seconds spent in each stage of the dynamics, for the benchmarks.

export type StageName = 'remesh' | 'lines' | 'heat' | 'threshold' | 'sharp' | 'topology';

export class Stopwatch {
  readonly seconds: Record<StageName, number> = { remesh: 0, lines: 0, heat: 0, threshold: 0, sharp: 0, topology: 0 };
  private last = 0;

  start(): void {
    this.last = performance.now();
  }

  time<Result>(stage: StageName, work: () => Result): Result {
    this.start();
    const result = work();
    this.lap(stage);
    return result;
  }

  /** Books the time since the last lap. */
  lap(stage: StageName): void {
    const now = performance.now();
    this.seconds[stage] += (now - this.last) / 1000;
    this.last = now;
  }
}
