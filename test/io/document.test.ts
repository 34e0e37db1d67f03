import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { InputError } from '../../src/errors.js';
import { parseDocument } from '../../src/io/read/document.js';
import { readDocument } from '../../src/io/read/file.js';
import { checkDocument } from '../../src/scene/check.js';
import { scratchFolders } from './scratch.js';

const schema = z.strictObject({
  name: z.optional(z.string()),
  timeStep: z.number().check(z.positive()),
  wall: z.optional(z.enum(['wedge', 'classic'])),
  stop: z.optional(z.union([z.enum(['equilibrium', 'minimum']), z.strictObject({ time: z.number() })])),
  shapes: z.optional(
    z.array(
      z.discriminatedUnion('shape', [
        z.strictObject({ shape: z.literal('disc'), center: z.tuple([z.number(), z.number()]) }),
        z.strictObject({ shape: z.literal('stripe'), width: z.number() }),
      ]),
    ),
  ),
});
const clean = { name: '5 µl', timeStep: 0.5, wall: 'classic', shapes: [{ shape: 'disc', center: [1, -2] }] };
const json = JSON.stringify(clean, null, 1);
const yaml = '# pads\nname: 5 µl\ntimeStep: 5e-1\nwall: classic\nshapes:\n  - shape: disc\n    center: [1, -2]\n';
const read = async (content: Uint8Array | string, name = 'a.json'): Promise<unknown> =>
  checkDocument(schema, await parseDocument(content, name));

const folder = scratchFolders()();

test.each<[string, Uint8Array | string, string?]>([
  ['a byte-order mark', Buffer.from(`\ufeff${json}`)],
  ['UTF-16 LE', Buffer.from(`\ufeff${json}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${json}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(json, 'utf16le')],
  ['Windows-1252', Buffer.from(json, 'latin1')],
  ['UTF-8 with a comment in Windows-1252', Buffer.concat([Buffer.from('// é\n', 'latin1'), Buffer.from(json)])],
  ['a layout of no-break spaces', json.replace(/^ +|(?<=:) /gm, '\u00a0')],
  ["JSON in Markdown's fence", `\`\`\`json\n${json}\n\`\`\`\n`],
  ['CRLF', json.replaceAll('\n', '\r\n')],
  ['comments and trailing commas', `// one\n${json.replace('0.5,', '0.5, /* two */').replace('-2', '-2,')}`],
  ['numbers in quotes', json.replace('0.5', '" 0.5"').replace('-2', '"−2"')],
  ['another letter case', json.toUpperCase().replace('5 ΜL', '5 µl').replace('TIMESTEP', 'time_step')],
  ['a null for a key left out', json.replace('{', '{"stop": null,')],
  ['YAML', yaml, 'a.yaml'],
  ['YAML with a closing bracket in line with its key', yaml.replace('[1, -2]', '[\n      1, -2\n    ]'), 'a.yaml'],
  ['YAML between two rules', `---\n${yaml}---\n`, 'a.yaml'],
  ['YAML under any name', yaml, 'a.txt'],
  ['YAML with an alias and a merge', `<<: {wall: &w classic}\n${yaml.replace('classic', '*w')}`, 'a.yml'],
])('%s reads like clean JSON', async (_form, content, name) => {
  expect(await read(content, name)).toEqual(clean);
});

test.each<[string, string, string?]>([
  ['{\n"timeStep": 0,5\n}', 'a.json, line 2: 0,5 has a decimal comma'],
  ['{\n"timeStep": "0,5"\n}', 'a.json, line 2: timeStep: "0,5" has a comma'],
  ['name: a\ntimeStep: 0,5', 'a.yaml, line 2: timeStep: "0,5" has a comma', 'a.yaml'],
  ['{timeStep: 0,5}', 'decimal comma', 'a.yaml'],
  ['{"timeStep": 1, "shapes": [\n{"shape": "disc",\n"center": [0,5, 1]}]}', 'line 3: shapes[0].center: has 3 entries'],
  ['{"timeStep": 1,\n"timeStep": 2}', 'line 2: the key "timeStep" is repeated'],
  ['{"name": "\\u003a", "timeStep": 1,\n"timeStep": 2}', 'line 2: the key "timeStep" is repeated'],
  [
    '{"name": "]\\"{", /* [ */ "shapes": [ // {\n{"shape": "stripe", "width": 1},\n[]], "timeStep": 1}',
    'line 3: shapes[1]',
  ],
  [
    'timeStep: 1\nshapes:\n- {shape: disc, center: [0, 1]}\n- shape: stripe\n  width: a',
    'line 5: shapes[1].width',
    'a.yaml',
  ],
  ['name: a\ntimeStep:1', 'line 2: expected "key: value", with a space', 'a.yaml'],
  ['{"timeStep": 1,\n"TIMESTEP": 2}', 'line 2: TIMESTEP: repeats the key "timeStep"'],
  ['timeStep: 1\ntimeStep: 2', 'line 2: the key "timeStep" is repeated', 'a.yaml'],
  ['{\n\n"timeStpe": 1}', 'line 3: timeStpe: is not a known key here. Did you mean "timeStep"?'],
  ['{"shapes": [{"shape": "stripe", "width": 1}],\n"timeStep": -1}', 'line 2: timeStep: must be greater'],
  [
    '{"timeStep": 1, "shapes": [{"shape": "stripe", "width": 1},\n{"shape": "disc"}]}',
    'line 2: shapes[1].center: is missing',
  ],
  [`{"timeStep": "${'1'.repeat(1e6)},x"}`, 'timeStep: must be a number'],
  ['{a: '.repeat(100_000), 'limit of 32 levels', 'a.yaml'],
  ['{"timeStep": 1, "__proto__": {}}', '__proto__: is not a known key'],
  ['{"timeStep": 1, "wall": "clasic"}', 'wall: "clasic" is not known. Did you mean "classic"?'],
  ['{"timeStep": 1, "stop": "equilibrum"}', 'Did you mean "equilibrium"?'],
  ['{"timeStep": 1, "stop": {"time": true}}', 'stop.time: must be a number, not true'],
  ['{"timeStep": 1, "stop": 4}', 'stop: must be "equilibrium" or "minimum" or an object with keys, not 4'],
  ['{"timeStep": 1, "shapes": [{"shape": "disk"}]}', 'shapes[0].shape: "disk" is not known. Did you mean "disc"?'],
  ['{"timeStep": 1, "shapes": [{"shap": "disc"}]}', 'Did you mean "shape"?'],
  ['{"timeStep": 1, "shapes": [{"width": 1}]}', 'shapes[0].shape: is missing. Choose from: disc, stripe.'],
  ['{"TimeStep":\n0}', 'line 1: timeStep: must be greater than 0, not 0'],
  ['{"timeStep": 1e999}', 'must be a number, not Infinity'],
  ['timeStep: .nan', 'must be a number, not NaN', 'a.yaml'],
  ['{}', 'a.json: timeStep: is missing'],
  ['[]', 'must be an object with keys, not a list'],
  ['{\n"timeStep": 1,\n"na', 'line 3: a closing quote is missing'],
  ['{\n"timeStep": 1\n', 'line 3: the file ends too early'],
  ['{“timeStep”: 1}', 'straight double quotes'],
  ['{"name": "C:\\masks"}', 'backslash'],
  [' \n', 'a.json: is empty'],
  ['\0\0\0\0', 'is not text'],
  ['timeStep: 1\n---\ntimeStep: 2', 'second YAML document', 'a.yaml'],
  ['['.repeat(100_000), 'limit of 32 levels'],
  ['['.repeat(100_000), 'limit of 32 levels', 'a.yaml'],
  ['a: &a [*a]', 'limit of 32 levels', 'a.yaml'],
  [`name: ${'a'.repeat(2 ** 20)}`, 'limit of 1 MiB for YAML', 'a.yaml'],
])('a fault is reported with its place and cause (%#)', async (content, message, name) => {
  const error = await read(content, name).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect((error as Error).message).toContain(message);
});

test('YAML aliases cannot expand without bound', async () => {
  const levels = Array.from({ length: 12 }, (_, i) => `k${i + 1}: &k${i + 1} [${`*k${i},`.repeat(9)}]`);
  await expect(read(`k0: &k0 [1]\n${levels.join('\n')}`, 'a.yaml')).rejects.toThrow(/alias/);
});

test('a file is read from a path with spaces and accents', async () => {
  const path = join(folder, 'ma scène.json');
  writeFileSync(path, json);
  expect((await readDocument(path)).data).toEqual(clean);
});

test('a missing file, a folder and a huge file are refused by name', async () => {
  const huge = join(folder, 'huge.json');
  writeFileSync(huge, '');
  truncateSync(huge, 2 ** 32);
  await expect(readDocument(huge)).rejects.toThrow('huge.json: is larger than the limit of 16 MiB');
  await expect(readDocument(join(folder, 'absent.json'))).rejects.toThrow('absent.json: there is no such file');
  await expect(readDocument(folder)).rejects.toThrow('is a folder');
});
