import { expect, test } from 'vitest';
import { evenTracks } from '../../src/solid/even-tracks.js';
import { tracksOf } from '../../src/solid/tracks.js';
import { started } from './samples.js';

const COLUMN = { substrate: { angle: 90 }, cover: { gap: 0.01, angle: 90 }, drops: [{ shape: 'column', radius: 1 }] };

/** The tracks before and after, of a column that is squeezed along y to an ellipse. */
async function tracksAt(squeeze, reach) {
  const { surface: round, solid, bodies } = await started(COLUMN);
  const surface = { ...round, points: round.points.map((value, c) => (c % 3 === 1 ? squeeze * value : value)) };
  const choices = tracksOf(surface, solid, bodies[0].size);
  const before = choices.map(([{ direction }]) => direction);
  evenTracks(surface, choices, reach);
  return choices.map(([{ node, direction }], i) => ({ x: surface.points[3 * node], from: before[i], to: direction }));
}

const cosineOf = ({ from, to }) => from.reduce((sum, part, c) => sum + part * to[c], 0);

test('the tracks of a round line stay as they are', async () => {
  for (const track of await tracksAt(1, 0.1)) expect(cosineOf(track)).toBeCloseTo(1, 9);
});

test('those beside a tip turn along its axis, stay in their face, and still cross the line', async () => {
  const tracks = await tracksAt(0.1, 0.05);
  const beside = tracks.filter(({ x }) => x > 0.9 && x < 0.98);
  expect(beside.length).toBeGreaterThan(8);
  for (const { from, to } of beside) expect(Math.abs(to[1])).toBeLessThan(Math.abs(from[1]));
  expect(Math.min(...beside.map(cosineOf))).toBeLessThan(0.95);
  for (const track of tracks) {
    expect(track.to[2]).toBeCloseTo(0, 12);
    expect(cosineOf(track)).toBeGreaterThan(0.39);
  }
});

test('a short step turns none', async () => {
  for (const track of await tracksAt(0.1, 1e-5)) expect(cosineOf(track)).toBeCloseTo(1, 12);
});
