import sharp from 'sharp';
import { expect, test } from 'vitest';
import { FROM_ABOVE } from '../../src/io/picture/camera.js';
import { buildModels } from '../../src/io/picture/model.js';
import { encodePng } from '../../src/io/picture/png.js';
import { defaultView, render } from '../../src/io/picture/render.js';
import { thin } from '../../src/io/write/report/thin.js';
import type { Pattern } from '../../src/solid/pattern/pattern.js';
import type { DropMesh } from '../../src/solve/outcome.js';
import { cap, halfDisc, ring } from './shapes.js';

/** 120° in the quadrant x > 0, y ≥ 0, and 60° elsewhere. */
const quadrant: Pattern = {
  cosineAt: (x, y) => (x > 0 && y >= 0 ? -0.5 : 0.5),
  average: ({ x, y, cell, nx, ny }) =>
    Float64Array.from({ length: nx * ny }, (_, k) =>
      quadrant.cosineAt(x + ((k % nx) + 0.5) * cell, y + (Math.floor(k / nx) + 0.5) * cell),
    ),
  variesUpToX: 0,
};

const modelOf = (meshes: DropMesh[], pattern: Pattern | null = quadrant) =>
  buildModels([{ meshes, pattern }], { dimension: meshes[0].dimension, unit: '' }).models[0];

/** From above, or in 2D from the side, and decoded by libvips. */
async function picture(meshes: DropMesh[]) {
  const model = modelOf(meshes);
  const view = defaultView([model], FROM_ABOVE);
  const { data, info } = await sharp(encodePng(render(model, view)))
    .raw()
    .toBuffer({ resolveWithObject: true });
  const pixelsPerUnit = view.scale / model.size;
  const kind = (pixel: number): string => {
    const blueness = data[3 * pixel + 2] - data[3 * pixel];
    return blueness > 40 ? 'liquid' : blueness < -40 ? 'hydrophobic' : 'pale';
  };
  const liquid = Array.from({ length: info.width * info.height }, (_, pixel) => kind(pixel)).filter(
    (found) => found === 'liquid',
  );
  return {
    liquidArea: liquid.length / pixelsPerUnit ** 2,
    at: (right: number, up: number) =>
      kind(Math.round(view.y - up * pixelsPerUnit) * info.width + Math.round(view.x + right * pixelsPerUnit)),
  };
}

test('from above, a ring covers its annulus, and the pattern has +x to the right and +y at the top', async () => {
  const { liquidArea, at } = await picture([ring(3, 1)]);
  expect(Math.abs(liquidArea / (12 * Math.PI) - 1)).toBeLessThan(0.03);
  expect([at(1, 1), at(-1, 1), at(1, -1), at(-3, 0)]).toEqual(['hydrophobic', 'pale', 'pale', 'liquid']);
});

test('a 2D drop is filled, and stands on a strip that shows the pattern', async () => {
  const { liquidArea, at } = await picture([halfDisc(1)]);
  expect(Math.abs(liquidArea / (Math.PI / 2) - 1)).toBeLessThan(0.03);
  expect([at(0.5, -0.03), at(-0.5, -0.03)]).toEqual(['hydrophobic', 'pale']);
});

test('a drop looks the same thousands of radii from the origin', () => {
  const [near, far] = [0, 8192].map((x) => render(modelOf([cap(1, 70, [x, x])], null)).rgb);
  expect(near.filter((value, i) => Math.abs(value - far[i]) > 2).length).toBeLessThan(30);
});

test("a chip's report has far fewer triangles than its surface, and nearly the same picture", () => {
  const model = modelOf(Array.from({ length: 144 }, (_, i) => cap(1, 80, [3 * (i % 12), 3 * Math.floor(i / 12)])));
  const thinned = { ...model, liquid: thin(model.liquid) };
  expect(thinned.liquid.cells.length).toBeLessThan(model.liquid.cells.length / 3);
  const [full, reduced] = [render(model).rgb, render(thinned).rgb];
  expect(full.reduce((sum, value, i) => sum + Math.abs(value - reduced[i]), 0) / full.length).toBeLessThan(2);
});
