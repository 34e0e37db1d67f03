import { expect, test } from 'vitest';
import { runEvolver, sharpLimit } from '../../bench/peers/evolver.js';
import { runFftw } from '../../bench/peers/fftw.js';
import { runGrid } from '../../bench/peers/grid.js';
import { measuresOf, type ShapeMeasures, shapeError, shapeMeasures } from '../../bench/peers/measures.js';
import { CASES, type PatternedDrop, sceneOf } from '../../bench/peers/patterns.js';
import { Simulation } from '../../src/node.js';

/** The spherical cap with the volume of a hemisphere of the given radius. */
function cap(radius: number, degrees: number): ShapeMeasures & { pressure: number } {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const sphere = radius * Math.cbrt(2 / ((1 - cos) ** 2 * (2 + cos)));
  const base = sphere * sin;
  const apexHeight = sphere * (1 - cos);
  return { apexHeight, onXAxis: base, onYAxis: base, maxX: base, maxDiagonal: base, pressure: 2 / sphere };
}

/** A patch that is larger than the drop, which is then a cap at the patch's angle. */
const ON_PATCH: PatternedDrop = { pattern: 'rectangle', halfX: 2, halfY: 3, background: 130, patch: 70, radius: 0.5 };

test("a diamond's measures are its corners, wherever it is centred", () => {
  const corners = [
    [3, 0],
    [0, 2],
    [-3, 0],
    [0, -2],
  ];
  const loop = corners.map(([x, y]): [number, number, number] => [x + 10, y - 5, 90]);
  const expected = { apexHeight: 1, onXAxis: 3, onYAxis: 2, maxX: 3, maxDiagonal: 3 * Math.SQRT1_2 };
  expect(shapeMeasures({ apexHeight: 1, contactLines: [loop] }, [10, -5])).toEqual(expected);
});

test("Surface Evolver's drop inside a patch is the cap of that patch's angle", async () => {
  const [level] = await runEvolver(ON_PATCH, { levels: 1 });
  expect(shapeError(level, cap(0.5, 70), 0.5)).toBeLessThan(0.003);
  expect(level.pressure / cap(0.5, 70).pressure).toBeCloseTo(1, 2);
});

test("in the sharp limit, Surface Evolver's drop is pinned across its stripe, and relaxed along it", async () => {
  const { onXAxis, onYAxis } = sharpLimit(await runEvolver(CASES.stripe));
  expect(onYAxis).toBeCloseTo(CASES.stripe.halfY, 3);
  // From an independent Evolver script. The length is the slowest mode, and shows a descent that stops too early.
  expect(Math.abs(onXAxis / 0.3693 - 1)).toBeLessThan(0.003);
});

test('the uniform grid rests where the engine does, given the same wall term and time step', async () => {
  const { rectangle } = CASES;
  const firstSigma = 0.2;
  const method = { wall: 'classic', timeStep: (firstSigma * rectangle.radius) ** 2 / 2 } as const;
  const simulation = await Simulation.create({ ...sceneOf(rectangle), method }, { backend: 'cpu' });
  const expected = measuresOf(await simulation.run().finally(() => simulation.dispose()));
  const cellsPerRadius = 24;
  const [{ shape }] = runGrid(rectangle, { cellsPerRadius, firstSigma }, expected);
  // Within one cell.
  expect(shapeError(shape, expected, rectangle.radius)).toBeLessThan(1 / cellsPerRadius);
});

test('FFTW turns a plane wave into one mode, with the first axis fastest', () => {
  const [nx, ny, nz] = [6, 4, 3];
  const wave = Float32Array.from({ length: 2 * nx * ny * nz }, (_, i) => {
    const cell = i >> 1;
    const phase = 2 * Math.PI * ((2 * (cell % nx)) / nx + Math.floor(cell / nx) / ny);
    return i % 2 ? Math.sin(phase) : Math.cos(phase);
  });
  runFftw([nx, ny, nz], wave, 1).transform.forEach((value, i) => {
    expect(value).toBeCloseTo(i === 2 * (2 + nx) ? nx * ny * nz : 0, 3);
  });
});
