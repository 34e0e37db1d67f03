// A drop on one pad of a large layout: 100,000 pads written one by one in each format, and an array of a billion.
// Run with `npm run bench -- layouts`. Exits with 1 if the array costs much more than a small one, or the picture of
// finer combs much more than that of coarser ones.

import { Simulation } from '../src/node.js';
import { readDrawing } from '../src/scene/layout/read.js';
import { sketchOf } from '../src/solid/pattern/outline/sketch.js';
import { dxf, gds, gerber, svg } from '../test/scene/layout-files.js';
import { atMost } from './harness/bars.js';

const [ARRAY_BAR, PICTURE_BAR] = [2, 2];
/** Pads along a side, their pitch and their width in millimetres. They fill the SVG's page. */
const [SIDE, PITCH, WIDTH] = [317, 0.3, 0.2];

const corners = Array.from({ length: SIDE ** 2 }, (_, k) => [(k % SIDE) * PITCH, Math.floor(k / SIDE) * PITCH]);
const each = <T>(pad: (x: number, y: number) => T): T[] => corners.map(([x, y]) => pad(x, y));
const padAt = (x: number, y: number): Buffer => gds.box(1000 * x, 1000 * y, 1000 * (x + WIDTH), 1000 * (y + WIDTH));
const arrayOf = (count: number): Buffer =>
  gds.library({ top: [gds.array('pad', count, 200 * PITCH)], pad: [gds.box(0, 0, 200 * WIDTH, 200 * WIDTH)] });

const FILES: Record<string, () => Buffer> = {
  SVG: () =>
    svg(each((x, y) => `<rect x="${x}" y="${100 - y - WIDTH}" width="${WIDTH}" height="${WIDTH}"/>`).join('\n')),
  DXF: () => dxf(each((x, y) => `0 CIRCLE 10 ${x + WIDTH / 2} 20 ${y + WIDTH / 2} 40 ${WIDTH / 2}`).join(' ')),
  GDSII: () => gds.library({ top: each(padAt) }),
  Gerber: () => {
    const flashes = each((x, y) => `X${Math.round(100 * (x + WIDTH / 2))}Y${Math.round(100 * (y + WIDTH / 2))}D03*`);
    return gerber(`%ADD10C,${WIDTH}*%D10*${flashes.join('\n')}`);
  },
};

/** Of setting up and running, from the file's bytes. */
async function secondsOn(bytes: Buffer, scale?: number): Promise<number> {
  const start = performance.now();
  const substrate = { angle: 110, layouts: [{ file: 'pads', angle: 40, scale }] };
  const drops = [{ center: [5 * PITCH + WIDTH / 2, 5 * PITCH + WIDTH / 2], radius: WIDTH / 2 }];
  const simulation = await Simulation.create(
    { unit: 'mm', substrate, drops },
    { backend: 'cpu', loadFile: () => bytes },
  );
  const { status } = await simulation.run();
  await simulation.dispose();
  if (status !== 'equilibrium') throw new Error(`The drop ended as "${status}".`);
  return (performance.now() - start) / 1000;
}

/** Of ten pictures of 400 combs, each with this many teeth along a side of 1 mm. */
async function secondsToDraw(teeth: number): Promise<number> {
  const pitch = 1000 / teeth;
  const top = Array.from({ length: 400 }, (_, k) =>
    gds.place('comb', [1200 * (k % 20), 60 * (k - (k % 20))], { degrees: k + 1 }),
  );
  const file = gds.library({ top, comb: [gds.array('tooth', teeth, pitch)], tooth: [gds.box(0, 0, pitch / 4, pitch)] });
  const figure = (await readDrawing(file)).draw({}).cell;
  const start = performance.now();
  for (let k = 0; k < 10; k++) sketchOf({ figure }, { x: -1500, y: -1500, cell: 60, nx: 448, ny: 448 });
  return (performance.now() - start) / 1000;
}

// The array is drawn at a fifth of the size, to fit GDSII's coordinates. Its first run pays for compiling.
const arrays: number[] = [];
for (const count of [10, 10, 32_000]) arrays.push(await secondsOn(arrayOf(count), 0.005));
for (const [format, write] of Object.entries(FILES)) {
  console.log(`${format}, ${SIDE ** 2} shapes: ${(await secondsOn(write())).toFixed(2)} s`);
}
atMost('time on an array of 10⁹ pads over that on one of 100', arrays[2] / arrays[1], ARRAY_BAR);
const pictures: number[] = [];
for (const teeth of [20, 20, 2000]) pictures.push(await secondsToDraw(teeth));
atMost('time to draw 1.6·10⁹ teeth over that for 160,000', pictures[2] / pictures[1], PICTURE_BAR);
