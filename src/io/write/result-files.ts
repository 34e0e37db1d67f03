// The content of each file of a result.

import { STATE_FILE } from '../../scene/state.js';
import type { SolidMesh } from '../../solid/contour.js';
import { encodePng } from '../picture/png.js';
import { render } from '../picture/render.js';
import type { Result, StoredSummary } from '../result.js';
import { type Album, albumOf } from './album.js';
import type { Content } from './atomic.js';
import { stepOf } from './recording.js';
import { reportHtml } from './report/page.js';
import { dropsStl, solidsStl } from './stl.js';
import { contactLineCsv, dropsCsv, forcesCsv, historyCsv } from './tables.js';
import { seriesPvd, solidsVtp, surfaceVtp } from './vtk.js';

export const FRAMES_FOLDER = 'frames';
export const STAGES_FOLDER = 'stages';

/** summary.json is last: whoever finds it finds the rest. */
export const RESULT_FILES = [
  STATE_FILE,
  'surface.vtp',
  'series.pvd',
  'surface.stl',
  'solids.vtp',
  'solids.stl',
  'stages.pvd',
  'history.csv',
  'drops.csv',
  'forces.csv',
  'contact-line.csv',
  'picture.png',
  'report.html',
  'summary.json',
] as const;

type StageFile = `${typeof STAGES_FOLDER}/${string}`;
export type ResultFiles = { [Name in (typeof RESULT_FILES)[number] | StageFile]?: Content };

const numbered = (index: number): string => `${String(index).padStart(4, '0')}.vtp`;

export const frameFile = (index: number): string => `${FRAMES_FOLDER}/${numbered(index)}`;

/** Indented, with each list of numbers on one line. */
function readableJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(/\[\n[^[\]{}"]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
}

/** JSON that ends with `drops`, a drop at a time, because a whole chip can be longer than a string may be. */
function* jsonWithDrops(
  { drops, ...rest }: { drops: readonly object[] },
  format: (value: unknown) => string,
): Generator<string> {
  yield `${format(rest).slice(0, -1).trimEnd()},\n  "drops": [`;
  for (const [i, drop] of drops.entries()) yield `${i > 0 ? ',' : ''}\n${format(drop)}`.replaceAll('\n', '\n    ');
  yield '\n  ]\n}\n';
}

/** The frames and then the final surface, by seconds or else by step, since model time stands still in some steps. */
function series({ frames, summary }: Result): string {
  const entries = frames.map(({ step, elapsed }, index) => ({ file: frameFile(index), at: elapsed ?? step }));
  entries.push({ file: 'surface.vtp', at: summary.elapsed ?? stepOf(summary) });
  return seriesPvd(entries.filter(({ at }, i) => at < (entries[i + 1]?.at ?? Infinity)));
}

export function summaryFile(summary: StoredSummary): ResultFiles {
  return { 'summary.json': jsonWithDrops(summary, readableJson) };
}

/** Each stage's liquid, and as a second part its solids. Stages with the same solids share that file. */
function stageFiles({ stages, summary }: Result, { moments, solidMeshes }: Album): ResultFiles {
  if (stages.length === 0) return {};
  const files: ResultFiles = {};
  const solidFiles = new Map<SolidMesh, StageFile>();
  const entries = stages.flatMap(({ meshes, problem, stage }, at) => {
    const file: StageFile = `${STAGES_FOLDER}/${numbered(at)}`;
    files[file] = later(() => surfaceVtp(meshes(), summary.time, stage.elapsed));
    const mesh = solidMeshes[moments.findIndex(({ index }) => index === at)];
    if (!mesh || !problem.solid) return [{ file, at }];
    const solids = solidFiles.get(mesh) ?? `${STAGES_FOLDER}/solids-${numbered(at)}`;
    solidFiles.set(mesh, solids);
    files[solids] = solidsVtp(mesh);
    return [
      { file, at },
      { file: solids, at, part: 1 },
    ];
  });
  return { ...files, 'stages.pvd': seriesPvd(entries) };
}

/** Makes a file only as it is written, so that no two are in memory together. */
function* later(make: () => Iterable<string>): Generator<string> {
  yield* make();
}

/** Adds a warning to the summary where a file cannot be made. */
export function resultFiles(result: Result): ResultFiles {
  const { summary, end } = result;
  const { solid } = end.problem;
  const meshes = end.meshes();
  const album = albumOf(result);
  const picture = encodePng(render(album.models[album.models.length - 1], album.home));
  const shapes = album.solidMeshes.at(-1);
  const stl = summary.dimension === 3 && meshes.length > 0 ? dropsStl(meshes, solid, result.state.drops) : undefined;
  if (stl === null) summary.warnings.push('surface.stl is left out, because a contact line touches itself.');
  return {
    [STATE_FILE]: jsonWithDrops(result.state, JSON.stringify),
    'surface.vtp': surfaceVtp(meshes, summary.time, summary.elapsed),
    'series.pvd': series(result),
    'surface.stl': stl ?? undefined,
    'solids.vtp': shapes && solidsVtp(shapes),
    'solids.stl': shapes?.dimension === 3 ? solidsStl(shapes) : undefined,
    ...stageFiles(result, album),
    'history.csv': historyCsv(result.history),
    'drops.csv': dropsCsv(summary.stages?.length ? summary.stages : [summary]),
    'forces.csv': shapes && forcesCsv(result.stages.length > 0 ? result.stages : [end]),
    'contact-line.csv': solid ? contactLineCsv(summary.drops) : undefined,
    'picture.png': picture,
    'report.html': reportHtml(result, album, picture),
    ...summaryFile(summary),
  };
}
