// The whole program of a thread that steps drops. scripts/generate.mjs embeds it as text, with all that it imports.

import { parent } from '../../compute/threads/parent.js';
import { type Setup, setUp } from '../../scene/setup.js';
import type { Solid } from '../../solid/solid.js';
import type { Advanced, Body } from '../../solve/body.js';
import { editedSolid, type Problem } from '../../solve/problem.js';
import { stepAlone } from '../../solve/round.js';
import { pack, type Recipe, type Reply, type Request, unpack } from './messages.js';
import { replay } from './transcript.js';

/** A drop that is not yet at rest goes back after so many steps and milliseconds, for it may have met another. */
const LONGEST = { steps: 2, ms: 100 };

let setup: Setup;
let solid: Solid | null;
let problem: Problem;

async function prepare({ scene, read, change }: Recipe): Promise<void> {
  let transcript = read;
  const sources = replay(() => transcript);
  setup = await setUp({ scene, loadFile: sources.loadFile }, sources);
  solid = setup.problem.solid;
  if (!change) return;
  transcript = change.read;
  solid = editedSolid(solid, (await setup.readChanges({ substrate: change.substrate }, setup.substrate)).edit);
}

function follow(first: Body): Advanced[] {
  const steps: Advanced[] = [];
  const end = performance.now() + LONGEST.ms;
  try {
    for (let body = first; steps.length < LONGEST.steps || performance.now() < end; ) {
      const step = stepAlone(body, problem);
      if (step) steps.push(step);
      if (!step || step.fault) break;
      body = step.body;
    }
  } catch {
    // The simulation meets the same error if it comes this far, and reports it then.
  }
  return steps;
}

function answer({ body, conditions }: Request): Advanced[] {
  if (conditions) {
    const { setting, ...plain } = conditions;
    problem = { ...plain, drops: [], solid: solid && setting && solid.with(setting) };
  }
  return pack(follow(unpack(body)));
}

const reply = (steps: Advanced[]): void => parent.post({ steps, strayed: setup.formulas.strayed } satisfies Reply);

parent.listen((message: Recipe | Request) => {
  if ('scene' in message) void prepare(message).then(() => reply([]));
  else reply(answer(message));
});
