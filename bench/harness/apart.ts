// Work in a second process of the same program, which can be ended when it hangs, and survived when it runs out of memory.

import { type ChildProcess, fork, type Serializable } from 'node:child_process';

export const isApart = process.send !== undefined;

/** In the second process. */
export function serve<Answer>(answer: (job: number) => Promise<Answer>): void {
  process.on('message', async (job) => process.send?.(await answer(Number(job))));
}

export class Apart<Answer extends Serializable> {
  private child: ChildProcess | null = null;

  /** Rejects where the process dies, or has not answered in time. The next job then gets a new one. */
  async ask(job: number, seconds: number): Promise<Answer> {
    this.child ??= fork(process.argv[1], process.argv.slice(2));
    const { child } = this;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Answer>((resolve, reject) => {
        timer = setTimeout(() => reject(new Error(`no answer after ${seconds} s`)), 1000 * seconds);
        child.once('message', (answer) => resolve(answer as Answer));
        child.once('exit', (status, signal) => reject(new Error(`its process ended with ${signal ?? status}`)));
        child.send(job);
      });
    } catch (error) {
      this.end();
      throw error;
    } finally {
      clearTimeout(timer);
      child.removeAllListeners('exit');
    }
  }

  end(): void {
    this.child?.kill('SIGKILL');
    this.child = null;
  }
}
