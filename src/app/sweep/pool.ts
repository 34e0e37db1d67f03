// Worker processes. A point that crashes or hangs takes only its own process with it.

import { type ChildProcess, fork } from 'node:child_process';
import { BackendError } from '../../errors.js';
import { isFinal, type Result } from './record.js';
import type { Task } from './task.js';

/** A process that cannot open its back end is unfit for any task. */
export type Reply = { result: Result } | { unfit: string };

/** The script, and its arguments, that calls `answerParent`. */
export type SolverCommand = readonly [script: string, ...args: string[]];

/** A crash may be the machine's doing, such as a kill for want of memory, so a point gets a second process. */
const ATTEMPTS = 2;
/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** So many characters are kept of what a process prints, to explain its death. */
const LAST_WORDS = 4096;

/** Every core has a worker, so none is free to help with collecting garbage. A roomy nursery needs less of that. */
const V8_FLAGS = ['--single-threaded-gc', '--min-semi-space-size=32', '--max-semi-space-size=32'];

/** A limit of 0 seconds is no limit. */
export function timeLimit(seconds: number, onExpiry: () => void): NodeJS.Timeout | undefined {
  return seconds > 0 ? setTimeout(onExpiry, Math.min(1000 * seconds, LONGEST_TIMER_MS)) : undefined;
}

class SolverProcess {
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;
  private onReply: (reply: Reply) => void = () => {};

  constructor([script, ...args]: SolverCommand) {
    this.child = fork(script, args, {
      execArgv: [...V8_FLAGS, ...process.execArgv],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.child.on('message', (reply: Reply) => this.onReply(reply));
    let printed = '';
    this.child.stderr?.on('data', (text) => {
      printed = (printed + text).slice(-LAST_WORDS);
    });
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(`could not run: ${error.message}`));
      this.child.on('close', (code, signal) => {
        const words = /^(\w*Error|FATAL ERROR)\b.*/m.exec(printed)?.[0];
        resolve((signal ? `was killed by ${signal}` : `exited with status ${code}`) + (words ? `: ${words}` : ''));
      });
    }).then((how) => this.onReply({ result: { status: 'crashed', reason: `its process ${how}` } }));
  }

  /** A death and a timeout are replies too. */
  ask(task: Task, timeout: number): Promise<Reply> {
    return new Promise((resolve) => {
      const reason = `took longer than the --timeout of ${timeout} s`;
      const timer = timeLimit(timeout, () => resolve({ result: { status: 'timed-out', reason } }));
      this.onReply = (reply) => {
        clearTimeout(timer);
        resolve(reply);
      };
      if (this.child.connected) this.child.send(task, () => {});
    });
  }

  kill(): Promise<void> {
    this.child.kill('SIGKILL');
    return this.ended;
  }
}

/** Starts a process whenever a task finds none idle, so the caller sets their number by how many it asks at once. */
export class Pool {
  private readonly alive = new Set<SolverProcess>();
  private readonly idle = new Set<SolverProcess>();
  private closed = false;

  constructor(private readonly command: SolverCommand) {}

  /**
   * `timeout` is in seconds. Gives undefined where the pool was closed first. Throws a BackendError where the back
   * end is not to be had.
   */
  async solve(task: Task, timeout: number): Promise<Result | undefined> {
    for (let attempt = 1; !this.closed; attempt++) {
      const result = await this.attempt(task, timeout);
      if (result.status !== 'crashed' || (attempt === ATTEMPTS && !this.closed)) return result;
    }
    return undefined;
  }

  /** Returns once every process has ended. */
  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.alive].map((solver) => solver.kill()));
  }

  private async attempt(task: Task, timeout: number): Promise<Result> {
    const [solver = this.start()] = this.idle;
    this.idle.delete(solver);
    const reply = await solver.ask(task, timeout);
    if ('result' in reply && isFinal(reply.result)) this.idle.add(solver);
    else solver.kill();
    if ('unfit' in reply) throw new BackendError(reply.unfit);
    return reply.result;
  }

  private start(): SolverProcess {
    const solver = new SolverProcess(this.command);
    this.alive.add(solver);
    solver.ended.then(() => {
      this.alive.delete(solver);
      this.idle.delete(solver);
    });
    return solver;
  }
}
