// Exit statuses, and the message that goes with each kind of failure.

import { CommanderError } from 'commander';
import { recognised } from '../../compute/threads/address-space.js';
import { BackendError, InputError } from '../../errors.js';
import { OutputError } from '../../io/write/atomic.js';

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;

/** Prints a line on stderr. Control characters from a user's text could drive the terminal, so they are replaced. */
export function say(message: string): void {
  process.stderr.write(`${message.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')}\n`);
}

/** Writes to stdout, and waits until it is out. False where the reader has gone. */
export function print(text: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

/** Explains an error and gives its exit status. Only a defect of this program shows a stack trace. */
export function reportFailure(thrown: unknown): number {
  const error = recognised(thrown);
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError || error instanceof BackendError || error instanceof OutputError) {
    say(`error: ${error.message}`);
    return error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
  say(`internal error, a defect in sessile: ${error instanceof Error ? error.stack : String(error)}`);
  return EXIT.failed;
}

/** Ends the process once its output is flushed. A GPU driver or a worker may otherwise keep it alive. */
export async function exitNow(): Promise<never> {
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))),
  );
  process.exit();
}
