// One line that says how far the work is: redrawn in place on a terminal, and seldom in a log.

const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 10_000;
const CLEAR_LINE = '\r\x1b[K';

export class ProgressLine {
  private readonly terminal = process.stderr.isTTY === true && process.env.TERM !== 'dumb';
  private shownAt = performance.now();

  constructor(private readonly quiet = false) {}

  /** `describe` is called only when the line is due. */
  update(describe: () => string): void {
    const now = performance.now();
    if (this.quiet || now - this.shownAt < (this.terminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.shownAt = now;
    const width = (process.stderr.columns || 80) - 1;
    process.stderr.write(this.terminal ? CLEAR_LINE + describe().slice(0, width) : `${describe()}\n`);
  }

  /** Call before printing anything else. */
  clear(): void {
    if (this.terminal && !this.quiet) process.stderr.write(CLEAR_LINE);
  }
}
