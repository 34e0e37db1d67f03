import { expect, test } from 'vitest';
import { type Log, Recording, type Subject } from '../../src/io/write/recording.js';
import type { Progress } from '../../src/solve/outcome.js';

function record(steps: number, change: (step: number) => Partial<Progress>, subject: Partial<Subject> = {}): Log {
  const recording = new Recording({ energy: () => 1, writeFrame: () => {}, endTime: null, ...subject });
  const constant = {
    status: 'running',
    sharpSteps: 0,
    timeStep: 1,
    stage: 0,
    drops: 1,
    moving: 1,
    nodes: 1000,
    volume: 1,
  } as const;
  for (let step = 0; step < steps; step++) recording.note({ ...constant, steps: step, time: step, ...change(step) });
  return recording.log;
}

const stepsOf = (entries: { step: number }[]): number[] => entries.map(({ step }) => step);

test('a timed run has evenly spaced frames, or those asked for', () => {
  expect(stepsOf(record(80, () => ({}), { endTime: 80 }).frames)).toEqual([0, 10, 20, 30, 40, 50, 60, 70]);
  expect(stepsOf(record(80, () => ({}), { frameEvery: 30 }).frames)).toEqual([0, 30, 60]);
  expect(record(80, () => ({}), { frameEvery: 0 }).frames).toEqual([]);
});

test('the end of a stage has a frame, and a row that belongs to that stage', () => {
  const { frames, history } = record(200, (step) => ({ stage: step < 137 ? 0 : 1 }));
  expect(stepsOf(frames)).toContain(137);
  expect(history.filter(({ step }) => step === 137 || step === 138).map(({ stage }) => stage)).toEqual([0, 1]);
});

test('100,000 eventful steps leave a bounded history that covers the whole run, and bounded frames', () => {
  const { history, frames } = record(1e5, (step) => ({ drops: 1 + (step % 2) }));
  expect(history.length).toBeLessThanOrEqual(2000);
  expect(frames.length).toBeLessThanOrEqual(100);
  const steps = [...stepsOf(history), 1e5];
  expect(Math.max(...steps.slice(1).map((step, i) => step - steps[i]))).toBeLessThan(5e3);
});

test('a large chip gets fewer frames', () => {
  expect(record(1000, () => ({ nodes: 80_000 })).frames).toHaveLength(2);
  expect(stepsOf(record(80, () => ({ nodes: 80_000 }), { endTime: 80 }).frames)).toEqual([0, 40]);
});
