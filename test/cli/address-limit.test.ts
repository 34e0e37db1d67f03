// The command and the library under `ulimit -v`, as clusters set it.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { scratchFolders } from '../io/scratch.js';
import { CLI, launch, QUICK_APEX, QUICK_SCENE, ROOT, RUN, sessile, summaryIn, withScene } from './command.js';

const folder = scratchFolders();

function node(gibibytes: number, cwd: string, call: string[], env?: NodeJS.ProcessEnv) {
  const script = `ulimit -v ${Math.round(gibibytes * 2 ** 20)}; exec "$@"`;
  return launch(cwd, 'sh', ['-c', script, 'sh', process.execPath, ...call], env);
}

const limited = (gibibytes: number, cwd: string, ...call: string[]) => node(gibibytes, cwd, [CLI, ...call]).ended;
const FINE = { status: 0, stderr: '' };
const timed = (timeStep: number, steps: number) => ({
  substrate: { angle: 70 },
  drops: [{ radius: 1 }],
  method: { timeStep, estimate: false },
  stop: { time: steps * timeStep },
});

describe.runIf(process.platform === 'linux')('under a limit of the address space', () => {
  test.each([8, 16])('of %d GiB, a drop comes to rest on one thread', async (limit) => {
    const here = withScene(folder(), QUICK_SCENE);
    expect(await limited(limit, here, ...RUN, '--threads', '1', '--quiet')).toMatchObject(FINE);
    expect(summaryIn(here).drops[0].apexHeight / QUICK_APEX).toBeCloseTo(1, 2);
  });

  test.each([
    ['timed steps', timed(1e-3, 2), 8],
    [
      'drops that helpers step',
      { ...QUICK_SCENE, dimension: 3, drops: [{ radius: 0.3, repeat: { pitch: 1.5, count: [6, 5] } }] },
      16,
    ],
    [
      'a drop on a ball',
      {
        solids: [{ shape: 'sphere', center: [0, 0, 1], radius: 1, angle: 60 }],
        drops: [{ center: [0, 0, 2], radius: 0.4 }],
      },
      8,
    ],
  ])('%s on 64 threads give the same bits as with no limit', async (_, scene, limit) => {
    const here = withScene(folder(), scene);
    const count = `process.on('worker', () => console.error('helper'))`;
    writeFileSync(join(here, 'count.cjs'), count);
    const { status, stderr } = await node(limit, here, ['-r', './count.cjs', CLI, ...RUN, '--threads', '64', '--quiet'])
      .ended;
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringMatching('solids' in scene ? /^(helper\n)*$/ : /^(helper\n)+$/),
    });
    await sessile(here, 'run', 'scene.json', '--out', 'free', '--threads', '1');
    expect(summaryIn(here).drops).toEqual(summaryIn(here, 'free').drops);
  });

  test("a sweep's workers solve their points", async () => {
    const here = folder();
    const study = { scene: QUICK_SCENE, vary: [{ key: 'substrate.angle', values: [60, 120] }] };
    writeFileSync(join(here, 'study.json'), JSON.stringify(study));
    expect(await limited(8, here, 'sweep', 'study.json', '--out', 'out', '--workers', '2')).toMatchObject({
      status: 0,
    });
    expect(readFileSync(join(here, 'out/sweep.csv'), 'utf8').match(/,equilibrium,/g)).toHaveLength(2);
  });

  test('a heat problem is solved', async () => {
    const here = folder();
    const problem = join(ROOT, 'examples/heat/ellipse.json');
    expect(await limited(8, here, 'heat', problem, '--out', 'out', '--quiet')).toMatchObject(FINE);
    expect(summaryIn(here).status).toBe('finished');
  });

  test('doctor names the limit, and finds every back end at work', async () => {
    const stdout = expect.stringMatching(/address space to 8 GiB.*auto +works.*webgpu +works.*cpu +works/s);
    expect(await limited(8, ROOT, 'doctor')).toMatchObject({ ...FINE, stdout });
  });

  test('a signal still reaches the run, which saves a checkpoint', async () => {
    const here = withScene(folder(), timed(5e-3, 1e4));
    const { child, ended } = node(8, here, [CLI, ...RUN, '--checkpoint-every', '0.05']);
    await vi.waitUntil(() => existsSync(join(here, 'out/checkpoint.jsonl')), 30_000);
    child.kill('SIGTERM');
    expect((await ended).stderr).toContain('A checkpoint is saved');
  });

  test('a run that does not fit says so, and names the limit', async () => {
    const here = withScene(folder(), { ...timed(2e-5, 1), drops: [{ radius: 2 }] });
    const { status, stderr } = await limited(1.5, here, ...RUN, '--threads', '1');
    expect(stderr).toMatch(/^warning: .*Node itself leaves \d+ MiB.*out of memory: .*address space to 1.5 GiB/s);
    expect(stderr).not.toMatch(/SIMD:|internal error/);
    expect(status).toBe(1);
  });

  const PLANS = `
    import { openBackend, Plan } from 'sessile/nufft';
    for (let i = 0; i <= 12; i++) {
      const backend = await openBackend('cpu');
      const plan = new Plan(backend, { modes: i < 12 ? [4, 4] : [600, 600] });
      plan.setPoints(Float64Array.of(0, 0));
      console.log((await plan.type1(Float64Array.of(3, 0)))[0].toFixed(3));
      backend.dispose();
    }`;
  const library = (env?: NodeJS.ProcessEnv) => node(8, ROOT, ['--input-type=module', '--eval', PLANS], env).ended;

  test('the library names the flag that it needs, and with it opens one back end after another', async () => {
    const [, flag] = /out of memory: .*8 GiB.*NODE_OPTIONS=(\S+),/.exec((await library()).stderr) ?? [];
    expect(await library({ NODE_OPTIONS: flag })).toMatchObject({ ...FINE, stdout: '3.000\n'.repeat(13) });
  });
});
