// A sweep's folder: the manifest, and one file for each point. A file is there whole or not at all, so a kill loses
// only the points under way, and shards can share a folder without locks.

import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type core, safeParse } from 'zod/mini';
import { InputError } from '../../errors.js';
import { makeFolder, refuseOverwrite, systemCause, writeAtomic } from '../../io/write/atomic.js';
import { isEntries } from '../../scene/tidy.js';
import { valuesAt } from './grid.js';
import { type Manifest, manifestSchema, type PointRecord, type Result, recordSchema } from './record.js';

export const REPORT_FILES = { table: 'sweep.csv', stages: 'stages.csv', diagram: 'phase.svg' } as const;
const MANIFEST_FILE = 'sweep-manifest.json';
const POINTS_FOLDER = 'points';
/** A record, or what a killed process left of one. */
const POINT_FILE = /^\d{5}\.json(\.\d+\.partial)?$/;

type Warn = (message: string) => void;

/** Undefined where the file is not there, and null where it is damaged. */
function readStored<S extends core.$ZodType>(path: string, schema: S): core.output<S> | null | undefined {
  let data: unknown;
  try {
    data = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw new InputError(`cannot read ${path}: ${systemCause(error)}`);
  }
  if (isEntries(data) && Number(data.formatVersion) > 1) {
    throw new InputError(`${path} has formatVersion ${Number(data.formatVersion)}, which needs a newer sessile`);
  }
  return safeParse(schema, data).data ?? null;
}

export class Store {
  private constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    private readonly warn: Warn,
  ) {}

  /** A folder that a sweep has written to. */
  static open(folder: string, warn: Warn): Store {
    const path = join(folder, MANIFEST_FILE);
    const manifest = readStored(path, manifestSchema);
    if (manifest) return new Store(folder, manifest, warn);
    if (manifest === null) throw new InputError(`${path} is damaged. Run the sweep into that folder again.`);
    throw new InputError(`${folder} is not the folder of a sweep: it has no ${MANIFEST_FILE}`);
  }

  /** Makes the folder, or goes on in it. Refuses one that holds another sweep, unless `force` empties it. */
  static claim(folder: string, manifest: Manifest, warn: Warn, force = false): Store {
    const path = join(folder, MANIFEST_FILE);
    if (force) clear(folder);
    const found = readStored(path, manifestSchema);
    if (found && found.sweep !== manifest.sweep) throw otherSweep(folder);
    if (found === undefined) refuseOverwrite(folder, Object.values(REPORT_FILES));
    makeFolder(join(folder, POINTS_FOLDER));
    try {
      if (JSON.stringify(found) !== JSON.stringify(manifest)) writeAtomic(path, `${JSON.stringify(manifest)}\n`);
    } catch (error) {
      // Shards on different machines can have one process id, and so take each other's partial file.
      if (readStored(path, manifestSchema)?.sweep !== manifest.sweep) throw error;
    }
    return new Store(folder, manifest, warn);
  }

  /** The results that there are for these points. A damaged record counts as missing. */
  results(points: readonly number[]): Map<number, Result> {
    const results = new Map<number, Result>();
    for (const point of points) {
      const path = this.pathOf(point);
      const record = readStored(path, recordSchema);
      if (record && record.sweep !== this.manifest.sweep) throw otherSweep(path);
      if (record?.point === point) results.set(point, record.result);
      else if (record !== undefined) this.warn(`${path} is damaged, so its point counts as not yet run`);
    }
    return results;
  }

  save(point: number, result: Result): void {
    const { sweep, axes } = this.manifest;
    const record: PointRecord = { formatVersion: 1, sweep, point, values: valuesAt(axes, point), result };
    writeAtomic(this.pathOf(point), `${JSON.stringify(record)}\n`);
  }

  private pathOf(point: number): string {
    return join(this.folder, POINTS_FOLDER, `${String(point).padStart(5, '0')}.json`);
  }
}

function otherSweep(path: string): InputError {
  return new InputError(
    `${path} belongs to a different sweep: the scene, a file that it names, or the values differ. ` +
      'Choose another --out, or add --force to discard those results.',
  );
}

/** Removes what a sweep wrote, and nothing else. The manifest goes last, so that a kill leaves the rest known. */
function clear(folder: string): void {
  const points = join(folder, POINTS_FOLDER);
  try {
    const records = existsSync(points) ? readdirSync(points).filter((name) => POINT_FILE.test(name)) : [];
    const names = [...Object.values(REPORT_FILES), ...records.map((name) => join(POINTS_FOLDER, name)), MANIFEST_FILE];
    for (const name of names) rmSync(join(folder, name), { force: true });
  } catch (error) {
    throw new InputError(`cannot clear ${folder}: ${systemCause(error)}`);
  }
}
