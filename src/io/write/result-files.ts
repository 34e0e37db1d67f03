// The content of each file of a result.

import { STATE_FILE } from '../../scene/state.js';
import { buildModel } from '../picture/model.js';
import { encodePng } from '../picture/png.js';
import { render } from '../picture/render.js';
import { type Result, type StoredSummary, unitSymbol } from '../result.js';
import type { Content } from './atomic.js';
import { stepOf } from './recording.js';
import { reportHtml } from './report/page.js';
import { closedStl } from './stl.js';
import { contactLineCsv, dropsCsv, historyCsv } from './tables.js';
import { seriesPvd, surfaceVtp } from './vtk.js';

export const FRAMES_FOLDER = 'frames';

/** summary.json is last: whoever finds it finds the rest. */
export const RESULT_FILES = [
  STATE_FILE,
  'surface.vtp',
  'series.pvd',
  'surface.stl',
  'history.csv',
  'drops.csv',
  'contact-line.csv',
  'picture.png',
  'report.html',
  'summary.json',
] as const;

export type ResultFiles = { [Name in (typeof RESULT_FILES)[number]]?: Content };

export const frameFile = (index: number): string => `${FRAMES_FOLDER}/${String(index).padStart(4, '0')}.vtp`;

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

/** The frames and then the final surface, by step, since model time stands still in some steps. */
function series({ frames, summary }: Result): string {
  const entries = frames.map(({ step }, index) => ({ file: frameFile(index), at: step }));
  entries.push({ file: 'surface.vtp', at: stepOf(summary) });
  return seriesPvd(entries.filter(({ at }, i) => at < (entries[i + 1]?.at ?? Infinity)));
}

export function summaryFile(summary: StoredSummary): ResultFiles {
  return { 'summary.json': jsonWithDrops(summary, readableJson) };
}

/** Adds a warning to the summary where a file cannot be made. */
export function resultFiles(result: Result): ResultFiles {
  const { summary, meshes, pattern } = result;
  const { model, centre } = buildModel({
    dimension: summary.dimension,
    meshes,
    pattern,
    unit: unitSymbol(summary.unit),
  });
  const picture = encodePng(render(model));
  const solid = summary.dimension === 3 && meshes.length > 0 ? closedStl(meshes) : undefined;
  if (solid === null) summary.warnings.push('surface.stl is left out, because a contact line touches itself.');
  return {
    [STATE_FILE]: jsonWithDrops(result.state, JSON.stringify),
    'surface.vtp': surfaceVtp(meshes, summary.time),
    'series.pvd': series(result),
    'surface.stl': solid ?? undefined,
    'history.csv': historyCsv(result.history),
    'drops.csv': dropsCsv(summary.stages?.length ? summary.stages : [summary]),
    'contact-line.csv': pattern ? contactLineCsv(summary.drops) : undefined,
    'picture.png': picture,
    'report.html': reportHtml(result, model, centre, picture),
    ...summaryFile(summary),
  };
}
