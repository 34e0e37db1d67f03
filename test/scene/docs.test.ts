import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { loadScene, Simulation } from '../../src/node.js';
import { sceneJsonSchema } from '../../src/scene/json-schema.js';
import { LIMITS } from '../../src/scene/limits.js';
import { MOST_NODES } from '../../src/solve/resolution.js';

const root = process.cwd();
const folder = mkdtempSync(join(tmpdir(), 'sessile-'));
const [reference, api] = ['scene', 'api'].map((page) => readFileSync(`docs/${page}.md`, 'utf8'));
const blocks = (page: string): string[][] =>
  [...page.matchAll(/^```(json|yaml|js)\n(.*?)^```/gms)].map(([, language, text]) => [language, text]);

beforeAll(async () => {
  const scene = { substrate: { angle: 90 }, drops: [{ radius: 0.3 }] };
  const earlier = await Simulation.create(scene);
  await earlier.dispose();
  const corners = Array.from({ length: 8 }, (_, k) => `v ${k & 1} ${(k >> 1) & 1} ${k >> 2}\n`).join('');
  process.chdir(folder);
  mkdirSync('earlier');
  writeFileSync('earlier/state.json', JSON.stringify(earlier.state()));
  writeFileSync('scene.json', JSON.stringify(scene));
  writeFileSync('cube.obj', `${corners}f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 2 4 8 6\nf 4 3 7 8\nf 3 1 5 7\n`);
  writeFileSync('pad.svg', '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M5 1h3v2H5z"/></svg>');
});

afterAll(() => {
  process.chdir(root);
  rmSync(folder, { recursive: true });
});

test.each(blocks(reference))('a %s example of the scene reference runs (%#)', async (language, text) => {
  writeFileSync(`example.${language}`, text);
  const simulation = await Simulation.create(await loadScene(`example.${language}`));
  const { status, volume } = await simulation.step();
  await simulation.dispose();
  expect(['running', 'equilibrium']).toContain(status);
  expect(volume).toBeGreaterThan(0);
});

test.each(blocks(api).map(([, text], k) => [k, text] as const))(
  'API example %d prints what it says',
  async (k, text) => {
    const path = join(folder, `example-${k}.ts`);
    writeFileSync(path, text.replace("'sessile'", JSON.stringify(resolve(root, 'src/node.ts'))));
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    await import(path);
    const printed = log.mock.calls.map((call) => call.join(' '));
    log.mockRestore();
    expect(printed).toEqual([/console\.log.* \/\/ (.*)/.exec(text)?.[1]]);
  },
);

test('the reference names every key and states the limits that hold', () => {
  const keys = new Set<string>();
  JSON.stringify(sceneJsonSchema(), (key, value) => {
    if (key === 'properties') for (const name of Object.keys(value)) keys.add(name);
    return value;
  });
  expect([...keys].filter((key) => !['`', '.', '"'].some((before) => reference.includes(before + key)))).toEqual([]);
  const table = reference.slice(reference.indexOf('## Limits'));
  const { values, ...stated } = { ...LIMITS, MOST_NODES };
  for (const [name, limit] of Object.entries(stated)) {
    expect(table).toContain(name.endsWith('Bytes') ? ` ${limit / 2 ** 20} MiB` : ` ${limit.toLocaleString('en-US')} `);
  }
});
