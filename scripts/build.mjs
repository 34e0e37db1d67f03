// Builds dist/: the command, the library, a browser bundle and the types. `--quick` leaves out the last two.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const quick = process.argv.includes('--quick');
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Every run loads these, and one bundled file loads several times faster than a package's many modules. */
const BUNDLED_IN_COMMAND = [
  'commander',
  'zod',
  'gl-matrix',
  'jsonc-parser',
  'fastest-levenshtein',
  'delaunator',
  '@kninnug/constrainautor',
];
const LIBRARY_ENTRIES = JSON.parse(readFileSync('tsconfig.library.json', 'utf8')).files;

const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
const shared = { bundle: true, format: 'esm', target: 'es2022', outdir: 'dist', logLevel: 'warning' };

const command = {
  ...shared,
  entryPoints: { cli: 'src/app/cli/main.ts' },
  platform: 'node',
  mainFields: ['module', 'main'],
  // Less text is parsed sooner. Names stay, for stack traces.
  minifyWhitespace: true,
  splitting: true,
  chunkNames: 'command/[name]-[hash]',
  external: dependencies.filter((name) => !BUNDLED_IN_COMMAND.includes(name)),
  // Bundled CommonJS packages call `require` for Node's own modules.
  banner: {
    js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
  },
};

/** What each HTML report carries inside it. */
const report = {
  ...shared,
  entryPoints: ['src/io/write/report/viewer.ts', 'src/io/write/report/report.css'],
  entryNames: 'report/report',
  format: 'iife',
  minify: true,
};

const library = {
  ...shared,
  entryPoints: LIBRARY_ENTRIES,
  outbase: 'src',
  platform: 'neutral',
  splitting: true,
  chunkNames: 'library/[name]-[hash]',
  packages: 'external',
};

const browser = {
  ...shared,
  entryPoints: ['src/index.ts'],
  entryNames: 'sessile.browser',
  platform: 'browser',
  minify: true,
};

function node(...call) {
  execFileSync(process.execPath, call, { stdio: 'inherit' });
}

function emitTypes() {
  node('node_modules/typescript/bin/tsc', '--project', 'tsconfig.library.json');
  // The compiler does not pass on that GPUDevice and its kin come from this package.
  for (const entry of LIBRARY_ENTRIES) {
    const path = entry.replace(/^src\/(.*)\.ts$/, 'dist/types/$1.d.ts');
    writeFileSync(path, `/// <reference types="@webgpu/types" />\n${readFileSync(path, 'utf8')}`);
  }
}

try {
  node('scripts/generate.mjs');
  rmSync('dist', { recursive: true, force: true });
  await Promise.all((quick ? [command, report, library] : [command, report, library, browser]).map(build));
  if (!quick) emitTypes();
} catch (error) {
  console.error(`The build failed: ${error.message.split('\n')[0]}`);
  process.exit(1);
}
