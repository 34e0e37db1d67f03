import { expect, test } from 'vitest';
import { dynamicsErrors, equilibriumErrors, fieldErrors, PAPER } from '../../bench/paper/tables.js';

function expectLikePaper(errors, paper) {
  for (const [i, error] of errors.entries()) {
    expect(Math.abs(Math.log(error / paper[i]))).toBeLessThan(Math.log(10));
    if (i > 0) expect(error).toBeLessThan(errors[i - 1] / 1.3);
  }
}

test("Table 1: the hexagram's heat field converges to 1e-13 with 840 points", async () => {
  const errors = await fieldErrors(6);
  expect(errors.map(({ points }) => points)).toEqual([360, 480, 600, 720, 840]);
  expect(errors[0].error).toBeGreaterThan(1e3 * errors[4].error);
  expect(errors[4].error).toBeLessThan(1e-13);
});

test("Table 2: the classic wall's error in time falls with δt as the paper's does", async () => {
  expectLikePaper(await dynamicsErrors('classic'), PAPER.dynamics);
});

test("Table 3: at every δt the wedge's error at rest is at most a tenth of the classic wall's", async () => {
  const [classic, wedge] = [await equilibriumErrors('classic'), await equilibriumErrors('wedge')];
  expectLikePaper(classic, PAPER.equilibrium);
  for (const [i, error] of wedge.entries()) expect(error).toBeLessThan(classic[i] / 10);
});
