import { expect, test } from 'vitest';
import { hashScene } from '../../src/io/read/scene-hash.js';
import { Simulation } from '../../src/node.js';
import type { Scene, SceneLayout } from '../../src/scene/schema.js';
import type { Setup } from '../../src/scene/setup.js';
import type { Pattern } from '../../src/solid/pattern/pattern.js';
import { dxf, gds, gerber, svg } from './layout-files.js';
import { integral, read } from './read.js';

const { PI } = Math;

/** What is drawn has cos θ = 1, and the rest 0. */
function sceneWith(layout: Partial<SceneLayout> = {}, more: Partial<Scene> = { unit: 'mm' }): Scene {
  return { substrate: { angle: 90, layouts: [{ file: 'art', angle: 0, ...layout }] }, drops: [{ radius: 1 }], ...more };
}
const open = (art: Buffer, ...keys: Parameters<typeof sceneWith>): Promise<Setup> => read(sceneWith(...keys), { art });
const wallOf = ({ problem }: Setup): Pattern => problem.solid?.flatWall?.mean as Pattern;
const areaOf = (setup: Setup): number => integral(wallOf(setup), 200, undefined, 2);
const extentOf = ({ substrate }: Setup): number[] => [...(substrate?.layouts[0].extent() ?? [])];
const near = (...values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 3));

const line = (x0: number, y0: number, x1: number, y1: number): string => `0 LINE 10 ${x0} 20 ${y0} 11 ${x1} 21 ${y1} `;
const circle = (r: number, layer = '0'): string => `0 CIRCLE 8 ${layer} 10 0 20 0 40 ${r} `;
const SQUARE = '0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 2 20 0 10 2 20 2 10 0 20 2 ';
const HALF_DISC = '0 LWPOLYLINE 90 2 70 1 10 1 20 0 42 1 10 3 20 0 ';
const W = Math.SQRT1_2;

test.each<[string, Buffer, number, number[]]>([
  ['DXF: a bulge', dxf(HALF_DISC), PI / 2, [1, -1, 3, 0]],
  ['DXF: a plane that is turned over', dxf(`${HALF_DISC} 210 0 220 0 230 -1`), PI / 2, [-3, -1, -1, 0]],
  [
    'DXF: lines and arcs in any order and direction, with rounded ends',
    dxf(
      `0 ARC 10 4 20 1 40 1 50 270 51 90 ${line(0, 0, 4, 0) + line(0, 2, 4.00002, 2) + line(0, 0, 0, 2) + line(0, 2, 0, 0)}`,
    ),
    8 + PI / 2,
    [0, 0, 5, 2],
  ],
  [
    'DXF: a rational spline that is a quarter circle',
    dxf(`0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 ${W} 41 1 10 2 20 0 10 2 20 2 10 0 20 2
      ${line(0, 2, 0, 0) + line(0, 0, 2, 0)}`),
    PI,
    [0, 0, 2, 2],
  ],
  // The natural spline through three points is the cubic 3t/2 − t³/2 on each side, of mean 5/8.
  [
    'DXF: a spline through points',
    dxf(`0 SPLINE 11 0 21 0 11 1 21 1 11 2 21 0 ${line(0, 0, 2, 0)}`),
    1.25,
    [0, 0, 2, 1],
  ],
  ['DXF: an ellipse', dxf('0 ELLIPSE 10 1 20 0 11 0 21 2 40 0.5'), 2 * PI, [0, -2, 2, 2]],
  [
    'DXF: outlines within outlines, one drawn twice',
    dxf([4, 3, 4, 2, 1].map((r) => circle(r)).join('')),
    10 * PI,
    [-4, -4, 4, 4],
  ],
  [
    'DXF: open polylines that overlap, and return to one corner',
    dxf('0 LWPOLYLINE 10 0 20 0 10 4 20 0 10 4 20 4 10 0 20 0 0 LWPOLYLINE 10 0 20 0 10 4 20 2 10 0 20 2 10 0 20 0'),
    10,
    [0, 0, 4, 4],
  ],
  ['DXF: outlines that overlap', dxf(SQUARE + circle(1)), 4 + 0.75 * PI, [-1, -1, 2, 2]],
  [
    'DXF: a wide polyline',
    dxf('0 LWPOLYLINE 90 2 70 1 43 1 10 -2 20 0 42 1 10 2 20 0 42 1'),
    4 * PI,
    [-2.5, -2.5, 2.5, 2.5],
  ],
  ['DXF: an arrow', dxf('0 POLYLINE 0 VERTEX 10 0 20 0 40 2 41 0 0 VERTEX 10 3 20 0 0 SEQEND'), 3, [0, -1, 3, 1]],
  [
    'DXF: a hatch with a clockwise arc and an island',
    dxf(`0 HATCH 10 0 20 0 70 1 91 2 92 1 93 2 72 2 10 0 20 0 40 4 50 180 51 360 73 0 72 1 10 4 20 0 11 -4 21 0 97 0
      92 2 72 0 73 1 93 3 10 0 20 1 10 2 20 1 10 0 20 2 97 0 75 0`),
    8 * PI - 1,
    [-4, 0, 4, 4],
  ],
  [
    'DXF: a block with a base point, scaled, turned and arrayed',
    dxf('0 INSERT 2 pad 10 10 20 0 41 2 42 1 50 90 70 3 44 5', `0 BLOCK 2 PAD 10 2 20 0 ${SQUARE} 0 ENDBLK`),
    24,
    [8, -4, 10, 10],
  ],
  [
    'GDSII: cells that are mirrored, magnified and turned within each other',
    gds.library({
      top: [gds.place('middle', [5000, 0], { degrees: 90 })],
      middle: [gds.place('leaf', [1000, 0], { mirrored: true, times: 2 })],
      leaf: [gds.box(0, 500, 3000, 1500)],
    }),
    12,
    [6, 1, 8, 7],
  ],
  ['GDSII: a flush path', gds.library({ a: [gds.path([0, 0, 4000, 0, 4000, 3000], 1000, 0)] }), 7, [0, -0.5, 4.5, 3]],
  ['GDSII: a round path', gds.library({ a: [gds.path([0, 0, 4000, 0], 2000, 1)] }), 8 + PI, [-1, -1, 5, 1]],
  ['GDSII: an extended path', gds.library({ a: [gds.path([0, 0, 4000, 0], 2000, 2)] }), 12, [-1, -1, 5, 1]],
  [
    'GDSII: a billion copies',
    gds.library({ top: [gds.array('dot', 32_000, 5)], dot: [gds.box(0, 0, 5, 1)] }),
    160 ** 2 / 5,
    [0, 0, 160, 159.996],
  ],
  ['Gerber: an obround with a hole', gerber('%ADD10O,2X4X1*%D10*X100Y0D03*'), 4 + 0.75 * PI, [0, -2, 2, 2]],
  ['Gerber: a turned polygon', gerber('%ADD10P,2X4X45*%D10*D03*'), 2, [-W, -W, W, W]],
  ['Gerber: a rectangle that is drawn', gerber('%ADD10R,2X1*%D10*X0Y0D02*X300Y400D01*'), 13, [-1, -0.5, 4, 4.5]],
  [
    'Gerber: a whole circle',
    gerber('%ADD10C,1*%D10*G75*X200Y0D02*G03X200Y0I-200J0D01*'),
    4 * PI,
    [-2.5, -2.5, 2.5, 2.5],
  ],
  [
    'Gerber: a region with an arc in one quadrant',
    gerber('G74*G36*X0Y0D02*G01Y200D01*G02X200Y0J200D01*G01X0D01*G37*'),
    PI,
    [0, 0, 2, 2],
  ],
  [
    'Gerber: a macro, whose hole shows what is beneath it',
    gerber(
      '%AMPAD*0 a, comment*$2=$1x2-(1+1)/2*21,1,$2,2,0,0,90*1,0,1,0,0*%%ADD10PAD,2.5*%%ADD11R,9X9*%%ADD12C,0.5*%D12*D03*D10*D03*',
    ),
    8 - PI / 4 + PI / 16,
    [-1, -2, 1, 2],
  ],
  [
    'Gerber: clear polarity in order',
    gerber('%ADD10C,6*%%ADD11C,4*%%ADD12C,2*%D10*D03*%LPC*%D11*D03*%LPD*%D12*D03*'),
    6 * PI,
    [-3, -3, 3, 3],
  ],
  [
    'Gerber: a block that is mirrored, turned, scaled and repeated',
    gerber('%ADD10R,1X1*%%ABD11*%D10*X200Y0D03*%AB*%%SRX2Y3I5J4*%%LMX*%%LR90*%%LS2*%D11*X0Y0D03*%SR*%'),
    24,
    [-1, -5, 6, 5],
  ],
  [
    'Gerber: inches without trailing zeros',
    Buffer.from('%FSTAX24Y24*%G70*%ADD10R,0.1X0.1*%G54D10*X01Y-005D03*M02*'),
    2.54 ** 2,
    [24.13, -13.97, 26.67, -11.43],
  ],
  [
    'SVG: any colour, from the bottom left corner',
    svg('<rect x="1" y="2" width="3" height="4" fill="#fed" stroke="red"/>'),
    20,
    [0.5, 93.5, 4.5, 98.5],
  ],
])('%s has its true area and place', async (_name, art, area, extent) => {
  const setup = await open(art);
  expect(areaOf(setup) / area).toBeCloseTo(1, 4);
  expect(extentOf(setup)).toEqual(near(...extent));
  expect([...setup.warnings]).toEqual([]);
});

const LAYERED = {
  gds: gds.library({
    a: [gds.box(0, 0, 1000, 1000, [5, 0]), gds.box(0, 1000, 2000, 2000, [5, 1]), gds.box(0, 2000, 4000, 3000, [50, 0])],
  }),
  dxf: dxf(
    `0 INSERT 2 B 8 Pads ${circle(3, 'Outline') + circle(5, 'Off')}`,
    `0 BLOCK 2 B ${SQUARE + circle(1, 'Vias')} 0 ENDBLK`,
    '0 LAYER 2 Off 62 -7',
  ),
  svg: svg(`<g id="layer1" inkscape:label="Pads"><rect width="1" height="1" fill="blue"/><rect id="b" x="2" width="2" height="1"/></g>
    <g id="old" style="display:none"><rect y="5" width="8" height="1" fill="#00f"/><text>a</text></g><rect y="2" width="4" height="1" fill="#00F"/>`),
};

test.each<[keyof typeof LAYERED, SceneLayout['layer'], number]>([
  ['gds', undefined, 7],
  ['gds', 5, 3],
  ['gds', '5/1', 2],
  ['dxf', undefined, 9 * PI],
  ['dxf', 'pads', 4],
  ['dxf', 'Vias', PI],
  ['dxf', 'Off', 25 * PI],
  ['svg', undefined, 7],
  ['svg', 'Pads', 3],
  ['svg', 'b', 2],
  ['svg', 'old', 8],
  ['svg', 'rgb(0, 0, 255)', 5],
])('the %s layer %s is what is drawn on it', async (format, layer, area) => {
  expect(areaOf(await open(LAYERED[format], { layer }))).toBeCloseTo(area, 4);
});

test('a scale takes the place of the unit, and the offset is added last', async () => {
  expect(extentOf(await open(LAYERED.gds, { scale: '2 um', offset: [1, '-1 cm'] }))).toEqual(near(1, -10, 9, -4));
  expect(extentOf(await open(LAYERED.gds, { scale: 0.001 }, {}))).toEqual(near(0, 0, 4, 3));
  expect(extentOf(await open(LAYERED.gds, {}, { unit: 'um' }))).toEqual(near(0, 0, 4000, 3000));
});

test('in 2D the wall is the cut along y = 0', async () => {
  const wall = wallOf(await open(dxf(circle(5) + circle(4)), { offset: [0, 3] }, { unit: 'mm', dimension: 2 }));
  expect([...wall.average({ x: 0, y: 9, cell: 2, nx: 3, ny: 1 })]).toEqual(near(0, (4 - Math.sqrt(7)) / 2, 0));
});

test('a layout lies over the image and under the patches', async () => {
  const { substrate } = sceneWith({ offset: [0, -99] });
  const image = { file: 'art', size: [800, 800], center: [399, -398], black: 180, white: 180 };
  const patches = [{ shape: 'disc', center: [3, 0.5], radius: 0.2, angle: 60 }];
  const wall = wallOf(
    await read({ ...sceneWith(), substrate: { ...substrate, image, patches } }, { art: LAYERED.svg }),
  );
  expect([1.5, 2.5, 3].map((x) => wall.cosineAt(x, 0.5))).toEqual(near(-1, 1, 0.5));
});

test('a shape or a group with an SVG id is an electrode', async () => {
  const scene = sceneWith(
    { angle: { advancing: 120, receding: 90 } },
    { unit: 'mm', liquid: { surfaceTension: '50 mN/m' } },
  );
  const substrate = { ...scene.substrate, dielectric: { thickness: '1 um', permittivity: 2 } };
  const { problem } = await read({ ...scene, substrate, voltages: { b: 40 } }, { art: LAYERED.svg });
  const rise = (8.854e-12 * 2 * 40 ** 2) / (2 * 0.05 * 1e-6);
  const cosines = (solid: typeof problem.solid): unknown[] =>
    [0.5, 3].map((x) => solid?.flatWall?.advancing.cosineAt(x, 99.5));
  expect(cosines(problem.solid)).toEqual(near(-0.5, rise - 0.5));
  expect(cosines(problem.solid?.with({ voltages: { b: 0, layer1: 40 } }) ?? null)).toEqual(
    near(rise - 0.5, rise - 0.5),
  );
});

test.each<[Buffer, string]>([
  [dxf(`${SQUARE} 0 MTEXT 1 a 0 TEXT 1 b`), 'art skips 2 texts.'],
  [dxf(SQUARE + line(2, 2, 5, 5)), 'skips 1 open line.'],
  [dxf(`${SQUARE} 0 REGION`), 'skips 1 object of the type "REGION"'],
  [dxf(SQUARE + circle(5, 'Off'), '', '0 LAYER 2 Off 62 -7'), 'off or frozen: "Off"'],
  [dxf(circle(3000)), 'is over 2 m across'],
  [gds.library({ a: [gds.box(0, 0, 9, 9), gds.text()] }), 'skips 1 text.'],
  [gds.library({ a: [gds.box(0, 0, 9, 9)], b: [gds.box(0, 0, 9, 9)] }), 'has the top cells "a", "b"'],
  [gerber('%ADD10C,1*%%ADD11C,0*%D10*D03*D11*X100D01*'), 'skips 1 line without a width'],
  [svg('<rect width="9" height="9"/><text>a</text>'), 'skips 1 text.'],
  [svg('<rect width="9" height="9"/><circle cx="4" cy="4" r="1" fill="white"/>'), 'white makes no hole'],
  [svg('<circle r="9"/>'), 'cut off at the edge of its page'],
])('what is skipped or doubtful has a warning (%#)', async (art, warning) => {
  expect([...(await open(art)).warnings]).toEqual([expect.stringContaining(warning)]);
});

test.each<[string, string, number, boolean]>([
  ['0.48.4 r9939', 'width="20mm" height="20mm"', 25.4 / 90, true],
  ['0.91 r13725', 'width="90" height="90" viewBox="0 0 45 45"', 50.8 / 90, true],
  ['0.91 r13725', 'width="20mm" height="20mm" viewBox="0 0 40 40"', 0.5, false],
  ['0.92.4', 'width="20mm" height="20mm"', 25.4 / 96, false],
  ['1.3', 'width="20mm" height="20mm"', 25.4 / 96, false],
])('Inkscape %s with %s has its own inch', async (version, page, unit, warned) => {
  const names = 'xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"';
  const setup = await open(
    Buffer.from(`<svg ${names} inkscape:version="${version}" ${page}><rect width="9" height="9"/></svg>`),
  );
  const top = page.includes('mm') ? 20 : 25.4;
  expect(extentOf(setup)).toEqual(near(0, top - 9 * unit, 9 * unit, top));
  expect([...setup.warnings]).toEqual(warned ? [expect.stringContaining('90 px to the inch')] : []);
});

const nested = (levels: number, copies: number): Buffer => {
  const cells = Array.from({ length: levels }, (_, k) => [`c${k + 1}`, Array(copies).fill(gds.place(`c${k}`, [0, 0]))]);
  return gds.library({ c0: [gds.box(0, 0, 9, 9)], ...Object.fromEntries(cells) });
};

test.each<[Buffer, Partial<SceneLayout>, string]>([
  [LAYERED.gds, { layer: '5/2' }, 'substrate.layouts[0]: art: has no layer "5/2". Choose from: "5/0", "5/1", "50/0".'],
  [LAYERED.dxf, { layer: 'Copper' }, 'Choose from: "Pads", "Vias", "Outline", "Off".'],
  [LAYERED.svg, { layer: 'red' }, 'Choose from: "Pads", "old", "#0000ff", "#000000", "layer1", "b".'],
  [LAYERED.gds, { cell: 'b' }, 'has no cell "b". Choose from: "a".'],
  [gerber('%ADD10C,1*%D10*D03*'), { layer: 1 }, 'It has none'],
  [
    Buffer.from(dxf(SQUARE).toString().replace('$INSUNITS', '$OTHER')),
    {},
    'scale: is missing, and the file has no unit',
  ],
  [dxf(line(0, 0, 1, 1)), {}, 'has no shape with an area. It skips 1 open line.'],
  [dxf(circle(1).replace('40 1', '40 1,5')), {}, 'art: line 36: the CIRCLE has "1,5" where a number is due'],
  [dxf('0 INSERT 2 A'), {}, 'places the block "A", which is not in the file'],
  [dxf('0 INSERT 2 A', '0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK'), {}, '"A" is placed within itself'],
  [dxf(SQUARE).subarray(0, -20), {}, 'is cut short'],
  [LAYERED.gds.subarray(0, -5), {}, 'is cut short'],
  [gerber('%ADD10C,1*%D10*D03*').subarray(0, -5), {}, 'is cut short'],
  [gerber('D10*D03*'), {}, 'line 3: the aperture D10 is not defined'],
  [gerber('%IPNEG*%'), {}, '"IPNEG" changes the whole image'],
  [gds.library({ a: [gds.place('b', [0, 0])] }), {}, 'places the cell "b", which is not in it'],
  [nested(70, 1), {}, 'limit of 64 levels'],
  [nested(12, 10), {}, 'piles up more than the limit'],
  [svg('<rect width="calc(1px + 1px)" height="1"/>'), {}, 'line 2: <rect> has "calc(1px + 1px)" as its width'],
  [svg('<path d="M0 0L1"/>'), {}, 'line 2: <path> has faulty path data'],
  [svg('<g mask="url(#m)"><rect width="1" height="1"/></g>'), {}, '<g> has a mask'],
  [svg('<style>@supports (a: b) {}</style>'), {}, 'has the CSS "@supports"'],
  [Buffer.from('%SEMI-OASIS\r\n'), {}, 'is OASIS. Save it as GDSII.'],
  [Buffer.from('x,y\n1,2\n'), {}, 'is not an SVG, DXF, GDSII or Gerber file'],
])('a faulty layout is refused with its cause (%#)', async (art, layout, cause) => {
  await expect(open(art, layout)).rejects.toThrow(cause);
});

test('a layout with a unit needs a scene with one, or a scale', async () => {
  await expect(open(LAYERED.gds, {}, {})).rejects.toThrow('layouts[0].scale: is missing, and the scene has no unit');
});

test("a layout's content is part of the scene's hash", async () => {
  const hashes = [1, 1, 2].map((r) => hashScene({ scene: sceneWith(), loadFile: () => dxf(circle(r)) }));
  expect(new Set(await Promise.all(hashes)).size).toBe(2);
});

test('a drop pins on the rim of a pad made of parts, and its summary has the warnings', async () => {
  const halves = dxf(`${HALF_DISC + HALF_DISC.replace('42 1', '42 -1')} 0 TEXT 1 a`);
  const substrate = { angle: 120, layouts: [{ file: 'art', angle: 30, offset: [-2, 0] }] };
  const scene: Scene = { unit: 'mm', substrate, drops: [{ center: [0.05, 0], volume: (2 * PI) / 3, angle: 110 }] };
  const simulation = await Simulation.create(scene, { backend: 'cpu', loadFile: () => halves });
  const { drops, warnings } = await simulation.run();
  await simulation.dispose();
  expect(drops[0].apexHeight).toBeCloseTo(1, 2);
  expect(drops[0].wettedArea).toBeCloseTo(PI, 2);
  expect(warnings).toEqual([expect.stringContaining('substrate.layouts[0]: art skips 1 text.')]);
});

test('a keyhole polygon in patches has its hole, and no slit', async () => {
  const corners = [-3, 0, -3, -3, 3, -3, 3, 3, -3, 3, -3, 0, -1, 0, 0, 1, 1, 0, 0, -1, -1, 0];
  const points = Array.from({ length: corners.length / 2 }, (_, k) => corners.slice(2 * k, 2 * k + 2));
  const setup = await read({
    substrate: { angle: 90, patches: [{ shape: 'polygon', points, angle: 0 }] },
    drops: [{ radius: 1 }],
  });
  const found: number[] = [];
  setup.substrate?.coats[0].regions[0].crossings({ x: -2, y: -1, dx: 0, dy: 2 }, found);
  expect([areaOf(setup), found]).toEqual([expect.closeTo(34, 9), []]);
});
