import sharp from 'sharp';
import { afterEach, expect, test } from 'vitest';
import { type Changes, type Scene, Simulation } from '../../src/node.js';

afterEach(() => void process.removeAllListeners('worker'));

const repeat = { pitch: 1.5, count: [6, 4] as [number, number] };
/** The last two drops spread and merge, so steps that were taken ahead for them are of no use. */
const CHIP: Scene = {
  substrate: { angle: 70, image: { file: 'mask.png', center: [3, 2], size: [14, 12], black: 55, white: 65 } },
  drops: [
    { center: [0, 0], radius: 0.3, repeat },
    { center: [0, -1.5], radius: 0.3 },
    { center: [0.66, -1.5], radius: 0.3 },
  ],
  method: { tolerance: 0.03 },
};
const CHANGE: Changes = { substrate: { angle: 85 }, gravity: { capillaryLength: 1 } };

const halves = { raw: { width: 2, height: 1, channels: 1 } } as const;
const loadFile = () => sharp(Uint8Array.of(0, 255), halves).png().toBuffer();

/** The checkpoint at rest, before and after the change, and the steps that came from helpers until each. */
async function settle(threads: number) {
  const ready: Promise<unknown>[] = [];
  let [helped, dying] = [0, false];
  process.on('worker', (worker) => {
    ready.push(new Promise((resolve) => worker.once('message', resolve).once('exit', resolve)));
    worker.on('message', ({ steps }) => {
      helped += steps.length;
      if (dying && steps.length > 0) void worker.terminate();
    });
  });
  const simulation = await Simulation.create(CHIP, { threads, loadFile });
  const rest = async () => {
    helped = 0;
    const { status, events } = await simulation.run({ onProgress: () => Promise.all(ready) });
    expect([status, events.length]).toEqual(['equilibrium', 1]);
    return { state: JSON.stringify(simulation.checkpoint().snapshot), helped };
  };
  const first = await rest();
  await simulation.change(CHANGE);
  dying = true;
  const second = await rest();
  await simulation.dispose();
  return [first, second];
}

test("a chip's drops end with the same bits alone and with helpers, also when those die", async () => {
  const expected = await settle(1);
  for (const [i, { state, helped }] of (await settle(3)).entries()) {
    expect(expected[i].helped).toBe(0);
    expect(helped).toBeGreaterThan(0);
    expect(state === expected[i].state).toBe(true);
  }
});
