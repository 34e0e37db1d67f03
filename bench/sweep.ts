// A sweep of 3D drops on a pad with two workers, against the same sweep on a single thread.
// Run with `npm run bench -- sweep` on two idle cores. Exits with 1 if the bar is missed.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { atLeast } from './harness/bars.js';

const SPEED_UP_BAR = 1.6;
const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));

/** Each worker spends its first seconds compiling, so only a study of some size shows the steady rate. */
const STUDY = {
  scene: {
    substrate: { angle: 110, patches: [{ shape: 'disc', radius: 0.4, angle: 40 }] },
    drops: [{ volume: 0.05, angle: 70 }],
  },
  vary: [
    { key: 'drops[0].volume', from: 0.4, to: 0.01, count: 30, scale: 'log' },
    { key: 'substrate.patches[0].angle', from: 40, to: 80, count: 20 },
  ],
};

const folder = mkdtempSync(join(tmpdir(), 'sessile-bench-'));

function withoutSeconds(csv: string): string {
  const rows = csv.split('\n').map((row) => row.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return rows.map((cells) => cells.toSpliced(rows[0].indexOf('seconds'), 1).join()).join('\n');
}

/** The whole command is timed, from its start to its exit. It throws unless every point has an answer. */
function sweep(label: string, workers: number, nodeFlags: string[] = []): { seconds: number; table: string } {
  const call = ['sweep', 'study.json', '--out', 'out', '--force', '--backend', 'cpu', '--workers', `${workers}`];
  if (nodeFlags.includes('--single-threaded')) call.push('--threads', '1');
  const start = performance.now();
  execFileSync(process.execPath, [...nodeFlags, CLI, ...call], { cwd: folder, stdio: 'pipe' });
  const seconds = (performance.now() - start) / 1000;
  console.log(`  ${label}: ${seconds.toFixed(1)} s`);
  return { seconds, table: withoutSeconds(readFileSync(join(folder, 'out/sweep.csv'), 'utf8')) };
}

try {
  writeFileSync(join(folder, 'study.json'), JSON.stringify(STUDY));
  const points = STUDY.vary.reduce((product, { count }) => product * count, 1);
  console.log(`${points} points on the CPU back end, ${cpus().length} × ${cpus()[0]?.model}`);
  // Workers inherit Node's flags. Without this one, V8 compiles on the idle core.
  const single = sweep('one worker, on a single thread', 1, ['--single-threaded']);
  const [one, two] = [sweep('one worker, with a core to spare', 1), sweep('two workers', 2)];
  const same = single.table === one.table && single.table === two.table;
  atLeast('speed-up over a single thread', single.seconds / two.seconds, SPEED_UP_BAR);
  console.log(`  speed-up over one worker with a core to spare: ${(one.seconds / two.seconds).toFixed(2)}`);
  console.log(`  tables: ${same ? 'the same' : 'DIFFERENT'}`);
  if (!same) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
