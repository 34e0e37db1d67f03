import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, vi } from 'vitest';
import { readHeatProblem } from '../../src/scene/heat-problem.js';
import { scratchFolders } from '../io/scratch.js';

const scratch = scratchFolders();
const examples = [...readFileSync('docs/heat.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

it.each([0, 1])("the manual's example %i prints what its comment says", async (k) => {
  const file = join(scratch(), 'example.ts');
  const entry = (_: string, name: string): string =>
    JSON.stringify(resolve('src/heat', name === 'heat' ? '' : name, 'index.ts'));
  writeFileSync(file, examples[k].replace(/'sessile\/(\w+)'/, entry));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import(file);
  const printed = log.mock.calls.map((call) => call.join(' '));
  log.mockRestore();
  expect(printed).toEqual([/console\.log.* \/\/ (.*)/.exec(examples[k])?.[1]]);
});

it('the example of a curve reads as a flower with a steady source', () => {
  const { problem } = readHeatProblem(JSON.parse(readFileSync('examples/heat/flower.json', 'utf8')));
  expect(problem.domain.project(2, 0, 0).distance).toBeCloseTo(0.8, 10);
  expect(problem.steadySource).toBe(true);
  expect(problem.source?.(0.3, 0, 0, 0)).toBe(900);
});
