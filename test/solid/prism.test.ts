import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gds, gerber, svg } from '../scene/layout-files.js';
import { read } from '../scene/read.js';
import { started } from './samples.js';

const { PI, sqrt, abs, cos, sin } = Math;
const substrate = { angle: 90 };
const EVERYWHERE = { low: [-1e9, -1e9, -1e9], high: [1e9, 1e9, 1e9] };
const square = (half) => [
  [-half, -half],
  [half, -half],
  [half, half],
  [-half, half],
];
const prism = (more) => ({ shape: 'prism', bottom: 0, top: 0.2, angle: 90, ...more });
/** Drawn about the middle of the page, in millimetres. */
const drawn = (more) => prism({ file: 'mask', offset: [-50, -50], ...more });
const centred = (body) => svg(`<g transform="translate(50 50)">${body}</g>`);

async function solidOf(solid, mask, drop = { center: [0, 0], radius: 1 }) {
  return (await read({ unit: 'mm', substrate, solids: [solid], drops: [drop] }, { mask })).problem.solid;
}

function sidesOf(solid, box = EVERYWHERE) {
  return solid.plan.pieces[0].shape.flanks.meeting(box).map(({ course }) => course.side);
}

/** Of a prism of height 0.2 on the wall, from the area and the perimeter of its section at each offset inwards. */
function swept(areaAt, perimeterAt, slope) {
  const depth = 0.2 / Math.tan((slope * PI) / 180);
  const mean = (f) => Array.from({ length: 400 }, (_, k) => f((depth * (k + 0.5)) / 400)).reduce((a, b) => a + b) / 400;
  return [0.2 * mean(areaAt), areaAt(depth) - areaAt(0) + mean(perimeterAt) * Math.hypot(0.2, depth)];
}

/** A rectangle of 1 by 0.6, whose corners are rounded until an offset wears that away. */
function rounded(radius, slope) {
  const left = (d) => Math.max(0, radius - d);
  return swept(
    (d) => (1 - 2 * d) * (0.6 - 2 * d) - (4 - PI) * left(d) ** 2,
    (d) => 3.2 - 8 * d - (8 - 2 * PI) * left(d),
    slope,
  );
}

const pad = (radius) => centred(`<rect x="-0.5" y="-0.3" width="1" height="0.6" rx="${radius}"/>`);

test.each([
  [
    'a frustum of a pyramid',
    prism({ points: square(0.4), slope: 60 }),
    null,
    swept(
      (d) => (0.8 - 2 * d) ** 2,
      (d) => 3.2 - 8 * d,
      60,
    ),
  ],
  ['an overhanging pad with round corners', drawn({ slope: 115 }), pad(0.2), rounded(0.2, 115)],
  ['a pad whose round corners end in points', drawn({ slope: 50 }), pad(0.1), rounded(0.1, 50)],
  [
    'a ring of two circles',
    drawn({ slope: 70 }),
    centred('<circle r="0.45" fill="none" stroke="black" stroke-width="0.3"/>'),
    swept(
      (d) => PI * ((0.6 - d) ** 2 - (0.3 + d) ** 2),
      () => 1.8 * PI,
      70,
    ),
  ],
])('a drop over %s has the volume and the wetted area of the closed form', async (_, solid, mask, [volume, area]) => {
  const found = await started({ unit: 'mm', substrate, solids: [solid], drops: [{ radius: 1 }] }, { mask });
  // What the wall alone would give is taken from the same mesh, which leaves the prism's own share exact.
  const bare = (await solidOf(prism({ points: square(0.1), offset: [9, 9] }))).baseOf(found.surface);
  const total = ({ areas }) => areas.reduce((a, b) => a + b);
  const heightOf = ({ points, vectorAreas }) =>
    points.reduce((sum, z, c) => sum + (c % 3 === 2 ? z * vectorAreas[c] : 0), 0);
  expect(abs((total(found.base) - total(bare)) / area - 1)).toBeLessThan(1e-4);
  expect(abs(-heightOf(found.base) / volume - 1)).toBeLessThan(1e-4);
});

test('circles and round corners come back as they were drawn, and straight sides stay straight', async () => {
  const [circle, ...others] = sidesOf(await solidOf(prism({ file: 'mask' }), gerber('%ADD10C,0.7*%D10*X30Y20D03*')));
  expect([circle.centre, circle.radius, others]).toEqual([[0.3, 0.2], expect.closeTo(0.35, 12), []]);
  const radii = sidesOf(await solidOf(drawn(), pad(0.2))).map(({ radius }) => radius);
  expect(radii.sort((a, b) => a - b)).toEqual([...Array(4).fill(expect.closeTo(0.2, 5)), ...Array(4).fill(Infinity)]);
});

test.each([
  [64, 1],
  [24, 1],
  [12, 12],
])(
  'a drawn polygon of %i corners has %i side(s), but one that is given by points has them all',
  async (count, sides) => {
    const points = Array.from({ length: count }, (_, k) => [
      0.5 * cos((2 * PI * k) / count),
      0.5 * sin((2 * PI * k) / count),
    ]);
    expect(sidesOf(await solidOf(drawn(), centred(`<polygon points="${points}"/>`)))).toHaveLength(sides);
    expect(sidesOf(await solidOf(prism({ points })))).toHaveLength(count);
  },
);

test('an ellipse is followed to a twentieth of the tolerance', async () => {
  const solid = await solidOf(drawn({ top: 1 }), centred('<ellipse rx="0.8" ry="0.4"/>'));
  for (let t = 0; t < 2 * PI; t += 0.01)
    expect(abs(solid.nearest(0.8 * cos(t), 0.4 * sin(t), 0.5, new Float64Array(12)))).toBeLessThan(0.01 / 20 + 5e-5);
});

test('shapes that touch or overlap are one, and a keyhole’s slit is no face', async () => {
  const bars =
    '<rect width="0.5" height="0.4"/><rect x="0.5" width="0.5" height="0.4"/><rect x="0.2" y="0.1" width="0.6" height="0.3"/>';
  expect(sidesOf(await solidOf(drawn(), centred(bars)))).toHaveLength(4);
  const keyhole = [...square(0.5), [-0.5, -0.5], ...square(0.2).slice(0, 1), ...square(0.2).reverse()];
  const frame = await solidOf(prism({ points: keyhole }));
  expect([sidesOf(frame).length, frame.contains(0, 0, 0.1), frame.contains(-0.3, -0.3, 0.1)]).toEqual([8, false, true]);
});

test.each([
  [false, 60, -1],
  [true, 60, 1],
  [false, 120, 1],
])('with cut %s and a slope of %i°, the sides go %i outwards, in 3D and in 2D', async (cut, slope, way) => {
  const solid = prism({ points: square(0.5), bottom: cut ? -0.3 : 0, top: cut ? 0 : 0.3, slope, cut });
  const flat = await read({ dimension: 2, substrate, solids: [solid], drops: [{ radius: 1 }] });
  for (const made of [await solidOf(solid), flat.problem.solid])
    expect(made.nearest(0.5 + (way * 0.15) / sqrt(3), 0, solid.bottom + 0.15, new Float64Array(12))).toBeCloseTo(0, 12);
});

test.each([
  [
    'a bar closes up',
    prism({
      points: [
        [0, 0],
        [2, 0],
        [2, 0.2],
        [0, 0.2],
      ],
      slope: 45,
    }),
    null,
    /\((0.1|1.9), 0.1\), at the height 0.1\. .* within 26.5° of 90°/,
  ],
  [
    'a pillar comes to a point',
    drawn({ slope: 45 }),
    centred('<circle cx="0.3" r="0.15"/>'),
    /\(0.3, 0\), at the height 0.15\./,
  ],
  [
    'two wells meet',
    drawn({ slope: 45, cut: true, bottom: -0.2, top: 0 }),
    centred('<circle cx="-0.5" r="0.4"/><circle cx="0.5" r="0.4"/>'),
    /\(0, 0\), at the height -0.1\./,
  ],
  [
    'a neck pinches off',
    prism({
      points: [
        [-1, -1],
        [0, -0.1],
        [1, -1],
        [1, 1],
        [0, 0.1],
        [-1, 1],
      ],
      slope: 45,
    }),
    null,
    /\(0, 0\), at the height 0.0743/,
  ],
])('a slope is refused with its place where %s', async (_, solid, mask, place) => {
  const reading = solidOf(solid, mask);
  await expect(reading).rejects.toThrow(/solids\[0\].slope: makes the outline cross itself at/);
  await expect(reading).rejects.toThrow(place);
});

test('a prism takes a billion pillars, and a long side is one face wherever it is met', async () => {
  const place = { scale: 1e-3, file: 'mask', slope: 80, top: 0.01 };
  const drop = { center: [0.3, 0.3], radius: 0.05 };
  const pillars = gds.library({ top: [gds.array('post', 32_000, 60)], post: [gds.box(0, 0, 30, 30)] });
  const field = await solidOf(prism(place), pillars, drop);
  expect(field.nearest(900.04, 600.015, 0.0001, new Float64Array(12))).toBeCloseTo(0.0001, 12);
  expect(field.nearest(900.015, 600.015, 0.013, new Float64Array(12))).toBeCloseTo(0.003, 12);
  // Bars that abut make one straight side, however many there are, and wherever it is first asked for.
  const bars = Array.from({ length: 1000 }, (_, k) => [
    gds.box(60 * k, -30, 60 * k + 60, 0),
    gds.box(60 * k, 0, 60 * k + 30, 100),
  ]);
  const comb = await solidOf(prism(place), gds.library({ top: bars.flat() }), drop);
  const [near, far] = [0.3, 57].map((x) => sidesOf(comb, { low: [x, -0.031, 0], high: [x, -0.029, 0] }));
  expect([near.length, near[0].length, far[0] === near[0]]).toEqual([1, 60, true]);
});

test('on any union of shapes, with any slope that it takes, edges close around faces and the distance tells the side', async () => {
  const within = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => tenths / 10);
  const [place, size] = [within(-1.5, 1.5), within(0.5, 1.5)];
  const figure = fc
    .tuple(fc.nat(3), place, place, size, size)
    .map(
      ([kind, x, y, a, b]) =>
        [
          `<circle cx="${x}" cy="${y}" r="${a}"/>`,
          `<rect x="${x}" y="${y}" width="${a}" height="${b}" rx="0.2" transform="rotate(${40 * x})"/>`,
          `<ellipse cx="${x}" cy="${y}" rx="${a}" ry="${b}"/>`,
          `<rect x="${x}" y="${y}" width="${a}" height="${b}"/>`,
        ][kind],
    );
  const probe = new Float64Array(12);
  const holds = async (figures, slope, cut) => {
    const solid = await solidOf(drawn({ slope, cut, bottom: -0.15, top: 0.15 }), centred(figures.join(''))).catch(
      (error) => {
        fc.pre(!/cross itself/.test(error.message));
        throw error;
      },
    );
    for (const edge of solid.network.edgesIn(EVERYWHERE).filter(({ closed }) => !closed)) {
      for (const corner of [true, false].map((atStart) => solid.network.cornerOf(edge, atStart))) {
        const lefts = corner.map(({ edge, forward }) => (forward ? edge.left : edge.right));
        expect(corner.every(({ edge, forward }) => lefts.includes(forward ? edge.right : edge.left))).toBe(true);
      }
    }
    for (let k = 0; k < 40; k++) {
      const [x, y, z] = [2.5 * sin(k), 2.5 * sin(1.7 * k), 0.2 * sin(2.9 * k + 1)];
      const distance = solid.nearest(x, y, z, probe);
      expect(solid.contains(x + 0.99 * distance * cos(k), y + 0.99 * distance * sin(k), z)).toBe(distance < 0);
    }
  };
  const property = fc.asyncProperty(
    fc.array(figure, { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 55, max: 120 }),
    fc.boolean(),
    holds,
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});
