import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const prose = (page: string): string => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');

const anchorsOf = (page: string): string[] =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link in the manual leads to a file and a heading', () => {
  const links = PAGES.flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      page,
      file: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(
    links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))),
  ).toEqual([]);
});

test('every path of the checkout that the manual names is there', () => {
  const named = PAGES.flatMap(
    (page) => prose(page).match(/(?<=`)(src|test|bench|examples|scripts)\/[\w./-]*(?=`)/g) ?? [],
  );
  expect(named).toContain('src/solve');
  expect(named.filter((path) => !existsSync(path))).toEqual([]);
});
