// A sweep of 3D drops on a pad with two workers, against the same sweep with one. Each worker computes on one thread.
// Run with `npm run bench -- sweep` on two idle cores. Exits with 1 if the bar is missed.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SPEED_UP_BAR = 1.6;
const REPEATS = 2;
const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

const STUDY = {
  scene: {
    substrate: { angle: 110, patches: [{ shape: 'disc', radius: 0.4, angle: 40 }] },
    drops: [{ volume: 0.05, angle: 70 }],
  },
  vary: [
    { key: 'drops[0].volume', from: 0.4, to: 0.01, count: 12, scale: 'log' },
    { key: 'substrate.patches[0].angle', from: 40, to: 80, count: 5 },
  ],
};

const folder = mkdtempSync(join(tmpdir(), 'sessile-bench-'));

/** The whole command is timed, from its start to its exit. It throws unless every point has an answer. */
function sweep(workers: number): { seconds: number; table: string } {
  const call = ['sweep', 'study.json', '--out', 'out', '--force', '--backend', 'cpu', '--workers', `${workers}`];
  const start = performance.now();
  execFileSync(process.execPath, [CLI, ...call], { cwd: folder, stdio: 'pipe' });
  const seconds = (performance.now() - start) / 1000;
  console.log(`  --workers ${workers}: ${seconds.toFixed(1)} s`);
  // Without the last two columns, which are the seconds and the message.
  return {
    seconds,
    table: readFileSync(join(folder, 'out/sweep.csv'), 'utf8').replace(/,[^,]*,(".*"|[^,\n]*)$/gm, ''),
  };
}

try {
  writeFileSync(join(folder, 'study.json'), JSON.stringify(STUDY));
  const points = STUDY.vary.reduce((product, { count }) => product * count, 1);
  console.log(`${points} points on the CPU back end, ${cpus().length} × ${cpus()[0]?.model}`);
  const runs = Array.from({ length: REPEATS }, () => [sweep(1), sweep(2)]);
  const [one, two] = [0, 1].map((k) => Math.min(...runs.map((pair) => pair[k].seconds)));
  const same = runs.flat().every(({ table }) => table === runs[0][0].table);
  const met = one / two >= SPEED_UP_BAR;
  console.log(
    `  speed-up, best of ${REPEATS}: ${(one / two).toFixed(2)} (at least ${SPEED_UP_BAR})${met ? '' : '  MISSED'}`,
  );
  console.log(`  tables: ${same ? 'the same' : 'DIFFERENT'}`);
  if (!met || !same) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
