// A sweep, read from its file: the scene at each point, the files that they need, and what identifies it.

import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../errors.js';
import { readDocument } from '../../io/read/file.js';
import { filesIn, nodeDecoders } from '../../io/read/scene-file.js';
import { checkData, checkDocument } from '../../scene/check.js';
import { atKey, type Document, errorInFile, KeyError, type KeyPath, located } from '../../scene/document.js';
import { sceneFiles } from '../../scene/files.js';
import { LIMITS, mebibytes } from '../../scene/limits.js';
import { type Scene, sceneSchema } from '../../scene/schema.js';
import { setUp } from '../../scene/setup.js';
import { fold } from '../../scene/spelling.js';
import { isEntries, tidy } from '../../scene/tidy.js';
import { estimateCost } from '../../solve/cost.js';
import { type Axis, readAxis, shownAxis } from './axis.js';
import { describePoint, placeOf, pointCount, valuesAt } from './grid.js';
import { covers, parseKey, withValue } from './keys.js';
import type { Manifest } from './record.js';
import { MOST_POINTS, sweepSchema } from './schema.js';
import { sceneFileOf, sha256, type Task } from './task.js';

/** A sweep is refused where none of this many points, spread over it, is a valid scene. */
const TRIAL_POINTS = 32;

/** `vary` takes the place of a sweep file: `path` is then a scene. */
export async function readPlan(path: string, vary: readonly unknown[] = []): Promise<Plan> {
  const document = await readDocument(path);
  const keys = isEntries(document.data) ? Object.keys(document.data).map(fold) : [];
  if (vary.length > 0) {
    if (keys.includes('vary')) throw errorInFile(path, undefined, 'is a sweep file, and --vary goes with a scene');
    return Plan.of({ name: '--vary', lineOf: () => undefined, data: { scene: path, vary } }, '.');
  }
  if (keys.includes('drops') && !keys.includes('vary')) {
    throw errorInFile(path, undefined, 'is a scene. Add --vary key=from:to:count, or name it in a sweep file.');
  }
  return Plan.of(document, dirname(path));
}

export class Plan {
  readonly manifest: Manifest;
  /** By the name that the scenes use. */
  readonly files = new Map<string, Uint8Array>();
  private readonly paths: KeyPath[][];
  private readonly base: unknown;

  /** Throws an InputError for a sweep that cannot start. Single points may still turn out to be invalid. */
  static async of(document: Document, folder: string): Promise<Plan> {
    const { scene, ...entries } = checkDocument(sweepSchema, document);
    let source: Document = { name: document.name, lineOf: (key) => document.lineOf(['scene', ...key]), data: scene };
    let filesFolder = folder;
    if (typeof scene === 'string') {
      const name = scene.replaceAll('\\', '/');
      source = await readDocument(isAbsolute(name) ? name : join(folder, name));
      filesFolder = dirname(source.name);
    }
    const plan = new Plan(document, source, entries);
    await plan.loadFiles(filesIn(filesFolder));
    await plan.findValidPoint();
    return plan;
  }

  private constructor(
    private readonly document: Document,
    private readonly scene: Document,
    { name, vary, plot }: Omit<ReturnType<typeof sweepSchema.parse>, 'scene'>,
  ) {
    // Not yet checked, because the scene may leave out what is varied.
    this.base = within(scene, () => tidy(sceneSchema, scene.data, []));
    const axes = within(document, () => vary.map((entry, k) => readAxis(entry, ['vary', k])));
    this.paths = within(document, () => readKeys(axes, this.base));
    this.manifest = { formatVersion: 1, sweep: '', name, axes, plot };
  }

  get axes(): Axis[] {
    return this.manifest.axes;
  }

  /** Throws an InputError where the point's values do not make a scene. */
  sceneAt(point: number): Scene {
    const values = valuesAt(this.axes, point);
    const set = (data: unknown, paths: KeyPath[], k: number): unknown =>
      paths.reduce((scene, path) => withValue(scene, path, values[k]), data);
    return checkData(sceneSchema, this.paths.reduce(set, this.base));
  }

  taskAt(point: number): Task {
    const scene = this.sceneAt(point);
    const names = sceneFiles(scene);
    return { scene, files: new Map([...this.files].filter(([name]) => names.includes(name))) };
  }

  /** Why the point cannot be run, with the file and the line, or undefined. It takes no step. */
  async faultAt(point: number): Promise<InputError | undefined> {
    try {
      estimateCost((await setUp(sceneFileOf(this.taskAt(point)), nodeDecoders)).problem);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return this.locate(error, point);
      throw error;
    }
  }

  /** A fault is in the sweep file where it concerns a varied key, and else in the scene. */
  private locate(error: InputError, point: number): InputError {
    const at = error instanceof KeyError ? error.path : [];
    const k = this.paths.findIndex((paths) => paths.some((path) => covers(path, at) || covers(at, path)));
    const [source, key] = k < 0 ? [this.scene, at] : [this.document, ['vary', k]];
    return errorInFile(source.name, source.lineOf(key), `${describePoint(this.axes, point)}: ${error.message}`);
  }

  /** Files are read once, now: they are part of what the sweep is, and must not change under it. */
  private async loadFiles(load: (name: string) => Promise<Uint8Array>): Promise<void> {
    // Numbers name no file, so points that differ in numbers alone need the same files.
    const textual = this.axes.map((axis) => typeof shownAxis(axis).cells[0] === 'string');
    const seen = new Set<string>();
    let bytes = 0;
    for (let point = 0; point < pointCount(this.axes); point++) {
      const kind = `${placeOf(this.axes, point).filter((_, k) => textual[k])}`;
      const scene = seen.has(kind) ? undefined : this.validSceneAt(point);
      if (!scene) continue;
      seen.add(kind);
      for (const name of sceneFiles(scene).filter((name) => !this.files.has(name))) {
        const content = await load(name).catch((error) => Promise.reject(located(this.scene, error)));
        this.files.set(name, content);
        bytes += content.length;
        if (bytes <= LIMITS.fileBytes) continue;
        const cause = `the files that its scenes name are larger than the limit of ${mebibytes(LIMITS.fileBytes)} in all`;
        throw errorInFile(this.document.name, undefined, cause);
      }
    }
    const files = [...this.files].map(([name, content]) => [name, sha256(content)]);
    const axes = this.axes.map(({ values }, k) => [this.paths[k].map((path) => fold(path.join('.'))), values]);
    this.manifest.sweep = sha256(JSON.stringify([this.base, axes, files], inKeyOrder));
  }

  private validSceneAt(point: number): Scene | undefined {
    try {
      return this.sceneAt(point);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private async findValidPoint(): Promise<void> {
    const count = pointCount(this.axes);
    const trials = Math.min(count, TRIAL_POINTS);
    let first: InputError | undefined;
    for (let i = 0; i < trials; i++) {
      const fault = await this.faultAt(Math.round((i * (count - 1)) / Math.max(1, trials - 1)));
      if (!fault) return;
      first ??= fault;
    }
    throw first;
  }
}

function within<T>(source: Document, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw located(source, error);
  }
}

/** The paths that each axis sets. They are tried on the scene here, so that a wrong one is named once. */
function readKeys(axes: readonly Axis[], base: unknown): KeyPath[][] {
  const count = pointCount(axes);
  if (count > MOST_POINTS) throw new KeyError(['vary'], `makes ${count} points, and the limit is ${MOST_POINTS}`);
  const earlier: KeyPath[] = [];
  let scene = base;
  return axes.map(({ keys, values }, k) =>
    keys.map((key) =>
      atKey(['vary', k, 'key'], () => {
        const path = parseKey(key);
        if (earlier.some((other) => covers(path, other)))
          throw new InputError(`${key} undoes a key that is set before it`);
        earlier.push(path);
        scene = withValue(scene, path, values[0]);
        return path;
      }),
    ),
  );
}

/** Makes JSON the same however its keys were ordered. */
function inKeyOrder(_key: string, value: unknown): unknown {
  return isEntries(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}
