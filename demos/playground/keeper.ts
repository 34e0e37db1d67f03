// Keeps the visitor's work in the browser's history, where a reload and the Back button find it.

import type { Scene } from 'sessile';
import { write } from '../page.js';
import type { Draft } from './draft.js';
import type { Session } from './session.js';

interface Kept {
  /** Gives what was on the screen. */
  scene: Scene;
  draft: Draft;
  preset: string;
}

/** Milliseconds between two saves. Safari allows a hundred in half a minute. */
const SAVE_GAP = 350;

export function keptWork(): Kept | undefined {
  return history.state?.work;
}

export class Keeper {
  busy = false;
  /** What is still to be saved. */
  private wanted: { session: Session; preset: string } | undefined;
  private absences = 0;
  private savedAt = -Infinity;
  /** Ends the wait for a session that may have been closed. */
  private giveUp: (() => void) | undefined;

  /** `onBusy` is called when `busy` changes. */
  constructor(private readonly onBusy: () => void) {}

  keep(session: Session, preset: string): void {
    if (this.absences > 0) return;
    this.wanted = { session, preset };
    if (!this.busy) void this.save();
  }

  /** For when the history has moved on. */
  cancel(): void {
    this.wanted = undefined;
    this.giveUp?.();
  }

  /** The history has moved on already, and the last scene runs until the work has opened the next. */
  async without(work: () => Promise<void>): Promise<void> {
    this.cancel();
    this.absences++;
    await work().finally(() => this.absences--);
  }

  private async save(): Promise<void> {
    this.busy = true;
    this.onBusy();
    while (this.wanted) {
      await new Promise((resolve) => setTimeout(resolve, this.savedAt + SAVE_GAP - performance.now()));
      if (!this.wanted) break;
      const { session, preset } = this.wanted;
      this.wanted = undefined;
      const givenUp = new Promise<void>((resolve) => {
        this.giveUp = resolve;
      });
      try {
        const scene = await Promise.race([givenUp, session.edited ? session.fromHere() : session.scene]);
        if (scene) history.replaceState({ work: { scene, draft: session.work.draft, preset } satisfies Kept }, '');
        write('kept', '');
      } catch {
        write('kept', 'The browser cannot keep this work over a reload. Export it.');
      }
      this.savedAt = performance.now();
    }
    this.busy = false;
    this.onBusy();
  }
}
