// Writes what a sweep is run for: its table and its phase diagram.

import { join } from 'node:path';
import { writeAtomic } from '../../io/write/atomic.js';
import { diagramSvg } from './diagram.js';
import type { Result } from './record.js';
import { REPORT_FILES, type Store } from './store.js';
import { pointsCsv, stagesCsv } from './table.js';

/** Gives the paths that it wrote. */
export function writeReport({ folder, manifest }: Store, results: ReadonlyMap<number, Result>): string[] {
  const ramps = [...results.values()].some(({ stages }) => stages);
  const files = [
    [REPORT_FILES.table, pointsCsv(manifest, results)] as const,
    ...(ramps ? [[REPORT_FILES.stages, stagesCsv(manifest, results)] as const] : []),
    [REPORT_FILES.diagram, diagramSvg(manifest, results)] as const,
  ];
  for (const [name, content] of files) writeAtomic(join(folder, name), content);
  return files.map(([name]) => join(folder, name));
}
