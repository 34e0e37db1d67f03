// The folder of a run. An earlier result in it stays whole until every file of the new one is on disk.

import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { StoredSummary } from '../result.js';
import { type Content, makeFolder, PARTIAL_SUFFIX, publish, refuseOverwrite, stage } from './atomic.js';
import { CHECKPOINT_FILES } from './checkpoint.js';
import { FRAMES_FOLDER, frameFile, RESULT_FILES, type ResultFiles, STAGES_FOLDER } from './result-files.js';

/** Only files with our own names are ever removed. */
const NUMBERED = /^(solids-)?\d{4,}\.vtp(\.partial)?$/;
const STRAY_CHECKPOINT = /^checkpoint\.jsonl\.\d+\.partial$/;

export class ResultFolder {
  constructor(readonly path: string) {}

  refuseIfUsed(): void {
    refuseOverwrite(this.path, CHECKPOINT_FILES, 'Add --resume to go on with it or --force to start again');
    refuseOverwrite(this.path, [...RESULT_FILES.toReversed(), frameFile(0), frameFile(0) + PARTIAL_SUFFIX]);
  }

  /** Undefined where there is no summary.json. One that is damaged, or another program's, has no keys that count. */
  earlierSummary(): Partial<StoredSummary> | undefined {
    const path = join(this.path, 'summary.json');
    if (!existsSync(path)) return undefined;
    try {
      return JSON.parse(readFileSync(path, 'utf8')) ?? {};
    } catch {
      return {};
    }
  }

  /** Makes the folder, and clears away the checkpoint that a killed run was writing. */
  open(): void {
    makeFolder(this.path);
    this.remove(readdirSync(this.path).filter((name) => STRAY_CHECKPOINT.test(name)));
  }

  stageFrame(index: number, content: Content): void {
    makeFolder(join(this.path, FRAMES_FOLDER));
    stage(join(this.path, frameFile(index)), content);
  }

  /** Puts the files and the first `frameCount` frames in place, and removes what is left of an earlier result. */
  publish(files: ResultFiles, frameCount: number): void {
    const stages = Object.keys(files).filter((name) => name.startsWith(`${STAGES_FOLDER}/`));
    try {
      if (stages.length > 0) makeFolder(join(this.path, STAGES_FOLDER));
      for (const [name, content] of Object.entries(files)) if (content) stage(join(this.path, name), content);
    } catch (error) {
      this.remove(RESULT_FILES.map((name) => name + PARTIAL_SUFFIX));
      this.removeNumbered(STAGES_FOLDER, (name) => name.endsWith(PARTIAL_SUFFIX));
      throw error;
    }
    const numbered = new Set([...Array.from({ length: frameCount }, (_, index) => frameFile(index)), ...stages]);
    for (const name of numbered) publish(join(this.path, name));
    for (const folder of [FRAMES_FOLDER, STAGES_FOLDER]) this.removeNumbered(folder, (name) => !numbered.has(name));
    for (const name of RESULT_FILES) {
      if (files[name]) publish(join(this.path, name));
      else this.remove([name, name + PARTIAL_SUFFIX]);
    }
  }

  /** For a run that ends with neither a result nor a checkpoint. */
  discardFrames(): void {
    this.removeNumbered(FRAMES_FOLDER, (frame) => frame.endsWith(PARTIAL_SUFFIX));
  }

  private removeNumbered(subfolder: string, unwanted: (name: string) => boolean): void {
    const folder = join(this.path, subfolder);
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
    const ours = readdirSync(folder).filter((name) => NUMBERED.test(name));
    this.remove(ours.map((name) => `${subfolder}/${name}`).filter(unwanted));
    if (readdirSync(folder).length === 0) rmdirSync(folder);
  }

  private remove(names: readonly string[]): void {
    for (const name of names) rmSync(join(this.path, name), { force: true });
  }
}
