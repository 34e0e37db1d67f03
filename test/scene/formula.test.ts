import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { parseFormula } from '../../src/scene/formula.js';

const at = (text: string, x = 2, y = 3): number => parseFormula(text, ['x', 'y']).evaluate(Float64Array.of(x, y));

test.each([
  ['1 + 2*3 - 4/8', 6.5],
  ['x - y - 1', -2],
  ['12/x/y', 2],
  ['-x^2', -4],
  ['2^y^x', 512],
  ['x**-1', 0.5],
  ['(x + y)^2', 25],
  ['1.5e1 + .5 + 2.', 17.5],
  ['SIN(Pi/6) + cos(0*X)', 1.5],
  ['min(5, y, 4) * max(x, 1)', 6],
  ['mod(-x, y)', 1],
  ['hypot(y, 2*x)', 5],
  ['log(exp(x)) + sqrt(abs(−9))', 5],
  ['erf(x/2)', 0.8427007929497149],
  ['step(x) + step(-x) + step(0)', 1.5],
])('%s is %d at (2, 3)', (text, value) => {
  expect(at(text)).toBeCloseTo(value, 13);
});

test('a formula knows which variables it uses', () => {
  expect([...parseFormula('90 - 40*tanh(y)', ['x', 'y']).uses]).toEqual(['y']);
});

test.each([
  ['process.exit(0)', '"process" is not a known variable'],
  ['constructor(1)', 'not a known function'],
  ['tanhh(x)', 'Did you mean "tanh"?'],
  ['z', 'Choose from: x, y, pi'],
  ['2x', 'Write a product with *'],
  ['0,5*x', 'decimal comma'],
  ['sin(1, 2)', 'takes one argument, not 2'],
  ['(x + 1', 'character 7: expected ")", found the end'],
  ['', 'found the end'],
  ['x; 1', 'found ";"'],
  [`${'('.repeat(500)}1`, 'limit of 100'],
  ['x+'.repeat(6000), 'limit is 10000'],
])('a bad formula is refused with its cause (%#)', (text, cause) => {
  expect(() => at(text)).toThrow(InputError);
  expect(() => at(text)).toThrow(cause);
});

test('the longest allowed sum does not overflow the stack', () => {
  expect(at(`${'x+'.repeat(4999)}x`)).toBe(10_000);
});
