// Puts together the parts of a simulation: its problem, its engine and its back end.

import type { Backend, BackendChoice, BackendOptions } from '../compute/open.js';
import { limitThreads, resolveThreads } from '../compute/threads/limit.js';
import { loadHelpers } from '../compute/threads/shared-kernels.js';
import { nextTask } from '../compute/threads/turn.js';
import { checkData } from '../scene/check.js';
import { located, type Source } from '../scene/document.js';
import type { FileLoader } from '../scene/files.js';
import { checkContact } from '../scene/formula-check.js';
import { changesSchema, type Scene } from '../scene/schema.js';
import { type SceneFile, type Setup, setUp } from '../scene/setup.js';
import type { Substrate } from '../scene/substrate.js';
import type { SolidSetting } from '../solid/solid.js';
import { editedFree, editedSolid } from '../solve/problem.js';
import type { Lookahead } from './ahead/lookahead.js';
import { type Transcript, transcribe } from './ahead/transcript.js';
import { type Checkpoint, checkCheckpoint } from './checkpoint.js';
import { Engine } from './engine.js';
import { LastingDiffuser } from './lasting-diffuser.js';
import type { Platform } from './platform.js';

export interface SimulationOptions extends BackendOptions {
  /** Default `auto`. An open back end can serve many simulations in turn, and stays the caller's. */
  backend?: BackendChoice | Backend;
  /** Gives the files that the scene refers to. */
  loadFile?: FileLoader;
  /** Goes on from here. The scene must be the one that the checkpoint came from. */
  checkpoint?: Checkpoint;
  /** Ends the making of the starting shapes, with the signal's reason as the error. */
  signal?: AbortSignal;
  /** Called about ten times a second while a mesh is being made, at the start or within a step. */
  onMeshing?: () => void;
}

export interface Parts {
  readonly engine: Engine;
  readonly diffuser: LastingDiffuser;
  readonly threads: number;
  readonly lookahead: Lookahead | undefined;
  /** The signal that long work looks at. */
  readonly watched: { signal?: AbortSignal };
  /** What the set-up has read from outside since the last call. */
  takeRead(): Transcript;
  readonly setup: Setup;
  readonly source: Source | undefined;
  /** As it is now. */
  substrate: Substrate | null;
  changes: Checkpoint['changes'];
  setting: SolidSetting;
  /** Spent working, here and before the checkpoint. */
  seconds: number;
}

export async function assemble(
  platform: Platform,
  input: Scene | SceneFile,
  options: SimulationOptions,
): Promise<Parts> {
  const start = performance.now();
  const { backend = 'auto', loadFile, checkpoint, signal, onMeshing, ...backendOptions } = options;
  const threads = resolveThreads(options.threads);
  const file = isSceneFile(input) ? input : { scene: input, loadFile: platform.loadFile };
  const sources = transcribe({ ...platform, loadFile: loadFile ?? file.loadFile });
  const setup = await setUp({ ...file, loadFile: sources.loadFile }, sources);
  const read = sources.take();
  if (checkpoint) checkCheckpoint(checkpoint, setup.scene);
  const changes = checkpoint?.changes ?? {};
  const setting = checkpoint?.setting ?? {};
  const { edit, substrate } = await setup.readChanges(checkData(changesSchema, changes), setup.substrate);
  const { gravity = setup.problem.gravity } = edit;
  const clock = setup.problem.clock && { ...setup.problem.clock, ...edit.clock };
  const solid = editedSolid(setup.problem.solid, { ...edit, ...setting });
  const change = changes.substrate && { substrate: changes.substrate, read: sources.take() };
  await loadHelpers(threads);
  // In a page this is a file of its own, which may not be served.
  const ahead = threads > 1 ? await import('./ahead/lookahead.js').catch(() => undefined) : undefined;
  const lookahead = ahead && new ahead.Lookahead(threads, { scene: setup.scene, read, change }, setup.formulas);
  const diffuser = new LastingDiffuser(platform.openBackend, backend, { ...backendOptions, onDemand: true });
  const watched = { signal };
  const pause = async (): Promise<void> => {
    onMeshing?.();
    await nextTask();
    watched.signal?.throwIfAborted();
    // Another simulation may have had a turn.
    limitThreads(threads);
  };
  let engine: Engine;
  try {
    // Before the back end is opened, so that a scene past the limits is refused at once.
    engine = await Engine.create(
      { ...setup.problem, solid, free: editedFree(setup.problem, edit), gravity, clock, pause },
      diffuser,
      checkpoint?.snapshot,
      lookahead,
    );
    if (solid && !solid.flatWall && setup.formulas.hasFormula) checkContact(solid, engine.meshes(0));
  } catch (error) {
    throw located(file.source, error);
  }
  watched.signal = undefined;
  await diffuser.open();
  const seconds = (checkpoint?.seconds ?? 0) + (performance.now() - start) / 1000;
  return {
    engine,
    diffuser,
    threads,
    lookahead,
    watched,
    takeRead: sources.take,
    setup,
    source: file.source,
    substrate,
    changes,
    setting,
    seconds,
  };
}

function isSceneFile(input: Scene | SceneFile): input is SceneFile {
  return typeof (input as Partial<SceneFile> | null)?.loadFile === 'function';
}
