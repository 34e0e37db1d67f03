// The wetting paper again: Tables 1–3 beside its own figures, and each example run to a picture in out/paper.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { markdownTable } from '../src/app/bench/table.js';
import type { Summary } from '../src/node.js';
import { dynamicsErrors, equilibriumErrors, fieldErrors, PAPER, TIME_STEPS } from './paper/tables.js';

const OUT = 'out/paper';
const row = (name: string, errors: number[]): string[] => [name, ...errors.map((error) => error.toExponential(1))];
const byWall = async (errors: typeof dynamicsErrors, paper: number[]): Promise<string> =>
  markdownTable([
    ['δt', ...TIME_STEPS.map(String)],
    row('The paper', paper),
    row('`classic`', await errors('classic')),
    row('`wedge`', await errors('wedge')),
  ]);

mkdirSync(OUT, { recursive: true });
const field = await fieldErrors(120);
const examples = [...readdirSync('examples').filter((name) => name.startsWith('paper-')), 'cross.json'].map((file) => {
  const name = file.replace('.json', '');
  execFileSync(process.execPath, ['dist/cli.cjs', 'run', `examples/${file}`, '--out', `${OUT}/${name}`, '--force'], {
    stdio: 'pipe',
  });
  const { status, steps, seconds, backend }: Summary = JSON.parse(readFileSync(`${OUT}/${name}/summary.json`, 'utf8'));
  return [name, status, `${steps}`, seconds.total.toFixed(2), backend.adapter, `![](${name}/picture.png)`];
});
const report = [
  "## Table 1: the hexagram's heat field, in f64",
  markdownTable([
    ['Points', ...field.map(({ points }) => `${points}`)],
    row('The paper', PAPER.field),
    row(
      'Sessile',
      field.map(({ error }) => error),
    ),
  ]),
  '## Table 2: a 2D drop at 60°, at t = 0.04',
  await byWall(dynamicsErrors, PAPER.dynamics),
  '## Table 3: the same drop at rest',
  await byWall(equilibriumErrors, PAPER.equilibrium),
  '## Examples 1–6',
  markdownTable([['Example', 'Status', 'Steps', 'Seconds', 'Adapter', 'Picture'], ...examples]),
].join('\n\n');
writeFileSync(`${OUT}/README.md`, `${report}\n`);
console.log(`${report}\n\nWritten to ${OUT}/README.md`);
