import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { CLI, launch, QUICK_APEX, QUICK_SCENE, ROOT, RUN, summaryIn, withScene } from './command.js';

const folder = scratchFolders();

const PROBE = `
const vm = require('node:vm');
const rejected = [];
vm.Script = class extends vm.Script {
  constructor(...call) {
    super(...call);
    rejected.push(this.cachedDataRejected);
  }
};
process.on('exit', () => {
  const packages = Object.keys(require.cache).filter((path) => /node_modules/.test(path));
  require('node:fs').writeFileSync('seen.json', JSON.stringify({ rejected, packages }));
});`;

async function seenIn(cli: string): Promise<object> {
  const here = withScene(folder(), QUICK_SCENE);
  writeFileSync(join(here, 'probe.cjs'), PROBE);
  const call = ['--require', './probe.cjs', cli, ...RUN, '--summary-only', '--backend', 'cpu'];
  expect(await launch(here, process.execPath, call).ended).toMatchObject({ status: 0 });
  expect(summaryIn(here).drops[0].apexHeight).toBeCloseTo(QUICK_APEX, 3);
  return JSON.parse(readFileSync(join(here, 'seen.json'), 'utf8'));
}

test("V8 takes the build's code cache, and a plain run loads no package", async () => {
  expect(await seenIn(CLI)).toEqual({ rejected: [false], packages: [] });
});

test('the command runs without a code cache, as under any other Node, and by its first name', async () => {
  const copy = folder();
  for (const path of ['package.json', 'dist/cli.js', 'dist/cli.cjs', 'dist/command'])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true, filter: (name) => !name.endsWith('.cache') });
  expect(await seenIn(join(copy, 'dist/cli.js'))).toEqual({ rejected: [], packages: [] });
});
