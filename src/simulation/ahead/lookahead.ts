// Implicit steps of many drops on many threads. A step is a pure function of a body and the problem, so helpers follow
// drops ahead of the rounds, and a round takes a step that is ready if its body is still the one that was followed.
// Who computed a step, and when, changes no bit of the result.

import { limitThreads } from '../../compute/threads/limit.js';
import { spawn, type Thread } from '../../compute/threads/spawn.js';
import { nextTask } from '../../compute/threads/turn.js';
import type { Advanced, Body } from '../../solve/body.js';
import type { Problem } from '../../solve/problem.js';
import { type ImplicitSteps, stepAlone, type Waiting } from '../../solve/round.js';
import { type Conditions, pack, type Recipe, type Reply, type Request, unpack } from './messages.js';
import { bytesIn } from './transcript.js';

/**
 * A helper compiles the solver anew, which takes about a second of a core. It is worth that for each so many moving
 * nodes, or milliseconds spent on steps without it. The largest drop counts for neither, since it keeps this thread busy.
 */
const WORTH = { nodes: 5000, ms: 700 };
/** In MiB: all helpers together, one helper's heap, and what it builds from each MiB of the scene's files. */
const MEMORY = { all: 1024, helper: 64, perFile: 8 };
/** Requests that a helper holds, so that it never waits for the next. */
const QUEUED = 2;
/** Drops not yet in hand that may be followed, for each thread, and how many steps ahead. These bound the memory. */
const AHEAD = { drops: 16, steps: 32 };
const IDLE_MS = 5000;

interface Helper {
  thread: Thread | undefined;
  ready: boolean;
  /** Oldest first, each with the plan that it was asked under. */
  asked: { body: Body; plan: Plan }[];
  /** The last whose conditions it was sent. */
  plan?: Plan;
}

/** What is known under one problem. A step is null where it failed or is not implicit, and the round must take it. */
interface Plan {
  problem: Problem;
  steps: WeakMap<Body, Advanced | null | 'asked'>;
}

function isSame(a: Problem, b: Problem): boolean {
  return Object.keys({ ...a, ...b }).every((key) => a[key as keyof Problem] === b[key as keyof Problem]);
}

function conditionsOf({ solid, drops, pause, ...plain }: Problem): Conditions {
  return { ...plain, setting: solid?.setting ?? null };
}

const mayStep = ({ phase, timing }: Body): boolean =>
  (phase.kind === 'sharp' && !timing?.arrived && !phase.waiting) || (phase.kind === 'threshold' && phase.steps === 0);

export class Lookahead implements ImplicitSteps {
  private helpers: Helper[] = [];
  private plan: Plan | undefined;
  /** Bodies that may be followed further, the most urgent last. */
  private candidates: Body[] = [];
  private spentMs = 0;
  /** The nodes of the largest drop in view. */
  private largest = 0;
  private wake = (): void => {};
  private idle: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private threads: number,
    private recipe: Recipe,
    private readonly formulas: { strayed: boolean },
  ) {}

  async take({ due, inHand, all }: Waiting, problem: Problem): Promise<Advanced[]> {
    clearTimeout(this.idle);
    const inView = this.inView(inHand, all);
    await this.recruit(inView);
    if (!this.plan || !isSame(this.plan.problem, problem)) this.plan = { problem, steps: new WeakMap() };
    const { plan } = this;
    // This thread starts on the drops that are due, so the helpers take those last.
    const isDue = new Set(due);
    this.candidates = this.helpers.length > 0 ? [...due, ...inView.filter((body) => !isDue.has(body)).reverse()] : [];
    const steps: Advanced[] = [];
    try {
      for (const body of due) steps.push(await this.stepOf(body, plan));
    } finally {
      this.idle = this.helpers.length > 0 ? setTimeout(() => this.dispose(), IDLE_MS) : undefined;
      this.idle?.unref?.();
    }
    return steps;
  }

  changeSubstrate(change: Recipe['change']): void {
    this.recipe = { ...this.recipe, change };
    this.dispose();
  }

  /** Ends the helpers. More start if there is more to do. */
  dispose(): void {
    clearTimeout(this.idle);
    for (const { thread } of this.helpers) thread?.terminate();
    this.helpers = [];
    this.candidates = [];
    this.plan = undefined;
    this.spentMs = 0;
  }

  private inView(inHand: readonly Body[], all: readonly Body[]): Body[] {
    const bodies = new Set(inHand.filter(mayStep));
    const most = bodies.size + AHEAD.drops * this.threads;
    for (let i = 0; i < all.length && bodies.size < most; i++) if (mayStep(all[i])) bodies.add(all[i]);
    return [...bodies];
  }

  private async recruit(moving: readonly Body[]): Promise<void> {
    const { read, change } = this.recipe;
    const counts = moving.map(({ surface }) => surface.mesh.nodeCount);
    this.largest = counts.reduce((most, count) => Math.max(most, count), 0);
    const nodes = counts.reduce((sum, count) => sum + count, -this.largest);
    const files = (bytesIn(read) + (change ? bytesIn(change.read) : 0)) / 2 ** 20;
    const wanted = Math.min(
      Math.min(this.threads, moving.length) - 1,
      nodes / WORTH.nodes + this.spentMs / WORTH.ms,
      MEMORY.all / (MEMORY.helper + MEMORY.perFile * files),
    );
    if (this.helpers.length + 1 > wanted) return;
    // In a page this is a file of its own, which may not be served.
    const { stepper } = await import('../../generated/stepper.js').catch(() => ({ stepper: null }));
    if (stepper === null) {
      this.threads = 1;
      return;
    }
    while (this.helpers.length + 1 <= wanted) {
      const helper: Helper = { thread: undefined, ready: false, asked: [] };
      helper.thread = spawn(stepper, {
        ownMemory: true,
        onMessage: (reply) => this.receive(helper, reply as Reply),
        onFailure: () => this.lose(helper),
      });
      this.helpers.push(helper);
      this.send(helper, this.recipe);
    }
  }

  private async stepOf(body: Body, plan: Plan): Promise<Advanced> {
    while (plan.steps.get(body) === 'asked') {
      const spare = this.nextCandidate(plan);
      if (spare) await this.stepAhead(spare, plan);
      else await this.nextReply();
    }
    const known = plan.steps.get(body);
    // A step that stayed would keep all later ones alive, for as long as anything holds its body.
    plan.steps.set(body, null);
    if (known && known !== 'asked') return known;
    this.feed();
    const step = this.stepHere(body, plan) as Advanced;
    await this.readMail();
    return step;
  }

  private stepHere(body: Body, { problem }: Plan): Advanced | null {
    const start = performance.now();
    limitThreads(this.threads - this.helpers.filter(({ asked }) => asked.length > 0).length);
    try {
      return stepAlone(body, problem);
    } finally {
      limitThreads(this.threads);
      if (body.surface.mesh.nodeCount < this.largest) this.spentMs += performance.now() - start;
    }
  }

  private async stepAhead(body: Body, plan: Plan): Promise<void> {
    plan.steps.set(body, null);
    try {
      const step = this.stepHere(body, plan);
      plan.steps.set(body, step);
      if (step && !step.fault) this.candidates.push(step.body);
    } catch {
      // The round meets the same error if it comes this far.
    }
    await this.readMail();
  }

  /** The last known state of the most urgent drop that nobody is following. */
  private nextCandidate({ steps }: Plan): Body | undefined {
    for (let body = this.candidates.pop(); body; body = this.candidates.pop()) {
      for (let depth = 0; depth < AHEAD.steps && mayStep(body); depth++) {
        const step = steps.get(body);
        if (step === undefined) return body;
        if (step === null || step === 'asked' || step.fault) break;
        body = step.body;
      }
    }
    return undefined;
  }

  private feed(): void {
    const { plan } = this;
    for (let held = 0; held < QUEUED && plan; held++) {
      for (const helper of this.helpers) {
        if (!helper.ready || helper.asked.length > held) continue;
        const body = this.nextCandidate(plan);
        if (!body) return;
        const conditions = helper.plan === plan ? undefined : conditionsOf(plan.problem);
        helper.plan = plan;
        helper.asked.push({ body, plan });
        plan.steps.set(body, 'asked');
        this.send(helper, { body: pack(body), conditions });
      }
    }
  }

  private send(helper: Helper, message: Recipe | Request): void {
    try {
      helper.thread?.postMessage(message);
    } catch {
      // A caller's `loadFile` may give what cannot be copied.
      this.lose(helper);
    }
  }

  private receive(helper: Helper, { steps, strayed }: Reply): void {
    if (!this.helpers.includes(helper)) return;
    helper.ready = true;
    this.formulas.strayed ||= strayed;
    const asked = helper.asked.shift();
    if (asked) {
      const { plan } = asked;
      let { body } = asked;
      plan.steps.set(body, null);
      for (const step of unpack(steps)) {
        plan.steps.set(body, step);
        body = step.body;
      }
    }
    this.feed();
    this.wake();
  }

  private lose(helper: Helper): void {
    helper.ready = false;
    for (const { body, plan } of helper.asked.splice(0)) plan.steps.delete(body);
    this.wake();
  }

  private async readMail(): Promise<void> {
    if (this.helpers.length > 0) await nextTask();
  }

  private async nextReply(): Promise<void> {
    for (const { thread } of this.helpers) thread?.ref?.();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    for (const { thread } of this.helpers) thread?.unref?.();
  }
}
