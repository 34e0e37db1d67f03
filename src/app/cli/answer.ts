// `sessile run --json` and `--lines`: summaries on stdout for other programs, with no folder.

import { createReadStream, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { openNodeBackend } from '../../compute/node/index.js';
import { recognised } from '../../compute/threads/address-space.js';
import { InputError } from '../../errors.js';
import { parseDocument } from '../../io/read/document.js';
import { unreadable } from '../../io/read/file.js';
import { sceneIn } from '../../io/read/scene-file.js';
import { hashScene } from '../../io/read/scene-hash.js';
import { succeeded, verdict } from '../../io/verdict.js';
import { Simulation } from '../../node.js';
import type { SceneFile } from '../../scene/setup.js';
import type { SimulationOptions } from '../../simulation/assemble.js';
import type { Summary } from '../../simulation/summary.js';
import type { DropMesh } from '../../solve/outcome.js';
import { easeCompiler } from './compiler.js';
import { EXIT, print, say } from './exit.js';
import type { BackendFlag } from './options.js';
import { readScene, STDIN } from './stdin.js';

export interface AnswerFlags extends Pick<SimulationOptions, 'precision' | 'threads'> {
  backend: BackendFlag;
  surfaces?: boolean;
}

function inRows(values: ArrayLike<number>, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, row) =>
    Array.from({ length: width }, (_, column) => values[row * width + column]),
  );
}

function surfaceOf({ dimension, points, normals, cells, curvature }: DropMesh): object {
  const spatial = (triples: Float64Array): number[][] =>
    inRows(triples, 3).map(([x, y, z]) => (dimension === 3 ? [x, y, z] : [x, z]));
  return {
    points: spatial(points),
    normals: spatial(normals),
    cells: inRows(cells, dimension),
    curvature: [...curvature],
  };
}

/** `since` is when work on this scene began, by `performance.now()`. */
async function solve(
  file: SceneFile,
  options: SimulationOptions,
  surfaces: boolean | undefined,
  since: number,
): Promise<Summary> {
  const simulation = await Simulation.create(file, options);
  try {
    const summary = { ...(await simulation.run()), sceneHash: await hashScene(file) };
    const meshes = surfaces ? simulation.meshes() : [];
    const drops = summary.drops.map((drop, i) => (surfaces ? { ...drop, surface: surfaceOf(meshes[i]) } : drop));
    return { ...summary, drops, seconds: { ...summary.seconds, total: (performance.now() - since) / 1000 } };
  } finally {
    await simulation.dispose();
  }
}

export async function answerOne(path: string, { backend, precision, threads, surfaces }: AnswerFlags): Promise<number> {
  const file = await readScene(path);
  easeCompiler();
  const summary = await solve(file, { backend, precision, threads }, surfaces, 0);
  await print(`${JSON.stringify(summary)}\n`);
  if (!succeeded(summary)) say(verdict(summary));
  for (const warning of summary.warnings) say(`warning: ${warning}`);
  return succeeded(summary) ? EXIT.done : EXIT.failed;
}

async function* linesOf(path: string): AsyncGenerator<string> {
  try {
    const input: Readable = path === STDIN ? process.stdin : createReadStream('', { fd: openSync(path, 'r') });
    yield* createInterface({ input, crlfDelay: Infinity });
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Gives the worst exit status of any line. It ends early only when nobody reads its answers. */
export async function answerLines(
  path: string,
  { backend: choice, precision, threads, surfaces }: AnswerFlags,
): Promise<number> {
  const backend = await openNodeBackend(choice, { precision, threads, onDemand: true });
  let [line, worst] = [0, EXIT.done as number];
  for await (const text of linesOf(path)) {
    line++;
    if (text.trim() === '') continue;
    const since = performance.now();
    let answer: object;
    try {
      const { data, name } = await parseDocument(text, `line ${line}`);
      const summary = await solve(
        sceneIn({ data, name, lineOf: () => undefined }, dirname(path)),
        { backend, threads },
        surfaces,
        since,
      );
      if (!succeeded(summary)) worst = Math.max(worst, EXIT.failed);
      answer = summary;
    } catch (thrown) {
      const error = recognised(thrown);
      const invalid = error instanceof InputError;
      worst = Math.max(worst, invalid ? EXIT.badInput : EXIT.failed);
      const message = error instanceof Error ? error.message : String(error);
      answer = {
        formatVersion: 1,
        status: invalid ? 'invalid' : 'crashed',
        line,
        error: message.replace(', line 1:', ':'),
      };
    }
    if (!(await print(`${JSON.stringify(answer)}\n`))) break;
  }
  return worst;
}
