// The latest release, built from this repository's history, as the baseline for speed.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { packageFile } from '../../src/io/version.js';
import { type Call, type CommandRun, medianRun, timeCall } from './command.js';

export const RELEASE = 'bbf7824';
/** On the flat wall, nothing may take longer than the release does by more than this factor. */
export const SLOWEST = 1.1;

/** Its folder. It is built once, with the packages of its own lock file. */
export function builtRelease(): string {
  const root = packageFile(`.cache/release-${RELEASE}`);
  if (existsSync(root)) return root;
  console.log(`Building commit ${RELEASE} in ${root}`);
  const cwd = `${root}.partial`;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  // The settings that `npm run` hands down would point npm back at the checkout.
  const env = { ...process.env, npm_config_local_prefix: undefined };
  const run = (program: string, ...call: string[]): unknown => execFileSync(program, call, { cwd, env });
  try {
    run('git', '-C', packageFile('.'), 'archive', '--output', `${cwd}/source.tar`, RELEASE);
  } catch (cause) {
    throw new Error(`This benchmark needs a clone whose history holds commit ${RELEASE}.`, { cause });
  }
  run('tar', '-xf', 'source.tar');
  run('npm', 'ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');
  run(process.execPath, 'scripts/build.mjs', '--quick');
  renameSync(cwd, root);
  return root;
}

/** The median runs of one call on the release and on this checkout. They take turns, so that both meet the same load. */
export function sideBySide(call: Omit<Call, 'root'>, repeats: number): { before: CommandRun; now: CommandRun } {
  const root = builtRelease();
  const pairs = Array.from({ length: repeats }, () => [timeCall({ ...call, root }), timeCall(call)]);
  const [before, now] = [0, 1].map((side) => medianRun(pairs.map((pair) => pair[side])));
  return { before, now };
}
