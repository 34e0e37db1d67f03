// Runs benchmarks, each in a process of its own: the usual few, those named, or `all`. Flags go to each of them.
// `stages` is the built `sessile bench`. The others are the programs at the top of bench/.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

const USUAL = ['stages', 'fftw', 'evolver', 'grid', 'accuracy'];

/** Lets a bundled module find files beside its source. */
const sourceUrls = {
  name: 'source-urls',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
      loader: 'ts',
    }));
  },
};

/** Node's arguments. A program is bundled as the product is, because tsx wraps closures and so slows the engine. */
async function callOf(name) {
  if (name === 'stages') return ['dist/cli.cjs', 'bench', '--out', 'out/bench', '--force'];
  const { build } = await import('esbuild');
  const outfile = `.cache/bench/${name}.mjs`;
  const settings = { bundle: true, format: 'esm', target: 'es2022', platform: 'node', packages: 'external' };
  await build({ ...settings, entryPoints: [`bench/${name}.ts`], outfile, plugins: [sourceUrls], logLevel: 'warning' });
  return [outfile];
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const known = ['stages', ...readdirSync('bench').flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? [])];
const words = process.argv.slice(2);
const firstFlag = words.findIndex((word) => word.startsWith('-'));
const flags = firstFlag < 0 ? [] : words.splice(firstFlag);
const unknown = words.find((name) => name !== 'all' && !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: all, ${known.join(', ')}`);
  process.exit(2);
}

const named = words.includes('all') ? known : words;
const failed = [];
for (const name of named.length > 0 ? named : USUAL.filter((name) => known.includes(name))) {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(process.execPath, [...(await callOf(name)), ...flags], { stdio: 'inherit' });
  if (status !== 0) failed.push(name);
}
if (failed.length > 0) {
  console.error(`\nFailed, or missed a bar: ${failed.join(', ')}`);
  process.exit(1);
}
