import { expect, test } from 'vitest';
import { csvRow, escapeXml } from '../../src/io/escape.js';
import { plotSvg } from '../../src/io/picture/plot.js';

test('text that a spreadsheet would evaluate stays text, and negative numbers stay numbers', () => {
  expect(csvRow(['=1+1', '+1', '-1', '@A1', ' =1', -1])).toBe("'=1+1,'+1,'-1,'@A1,' =1,-1\n");
});

test('commas, quotes and line ends stay inside their cell, and missing values are empty', () => {
  expect(csvRow(['a,b', 'say "x"', 'a\nb', Number.NaN, null, false])).toBe('"a,b","say ""x""","a\nb",,,false\n');
});

test('markup, and characters that XML forbids, do not reach a document', () => {
  expect(escapeXml('<a b="c">&\'\0\ud800µ💧')).toBe('&lt;a b=&quot;c&quot;&gt;&amp;&#39;\uFFFD\uFFFDµ💧');
});

test('the labels of a plot stay text, and a constant series with a gap gives finite coordinates', () => {
  const points = [
    [0, 2],
    [1, Number.NaN],
    [2, 2],
  ] as const;
  const svg = plotSvg({ title: '<b>', x: { label: '<b>' }, y: { label: '<b>' }, series: [{ name: '<b>', points }] });
  expect(svg).not.toMatch(/<b>|NaN|Infinity/);
  expect(svg.match(/&lt;b&gt;/g)).toHaveLength(5);
});
