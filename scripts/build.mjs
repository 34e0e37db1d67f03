// Builds dist/: the command, the library, a browser bundle and the types. `--quick` leaves out the last two.

import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { build as rolldown } from 'rolldown';
import { packedKernels } from './packed-kernels.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const quick = process.argv.includes('--quick');

/** These hold native code or files of their own. All other packages are bundled into the command. */
const EXTERNAL = ['sharp', 'webgpu', 'koffi', 'bullmq', 'ioredis'];
const SCRIPT = 'dist/command/sessile.cjs';
const GPU_TYPES = ['GPU', 'GPUAdapter', 'GPUAdapterInfo', 'GPUDevice', 'GPUBuffer', 'GPUCommandEncoder'];
const WARM_UP_MS = 30_000;
const LIBRARY_ENTRIES = JSON.parse(readFileSync('tsconfig.library.json', 'utf8')).files;

const shared = { bundle: true, format: 'esm', target: 'es2022', outdir: 'dist', logLevel: 'warning' };

const launcher = {
  ...shared,
  entryPoints: { cli: 'src/app/cli/launch.ts' },
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  platform: 'node',
};

/** Most runs use neither of these, though they are imported, and they take Node milliseconds to load. */
const lateBuiltins = {
  name: 'late-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(child_process|zlib)$/ }, ({ path, namespace }) =>
      namespace === 'late' ? { path, external: true } : { path, namespace: 'late' },
    );
    bundler.onLoad({ filter: /./, namespace: 'late' }, async ({ path }) => ({
      contents: `for (const name of ${JSON.stringify(Object.keys((await import(path)).default))})
        Object.defineProperty(exports, name, { enumerable: true, get: () => require('${path}')[name] });`,
    }));
  },
};

/** One script, which a code cache can cover. What it reaches by `import()` is evaluated only then. */
const command = {
  ...shared,
  entryPoints: { 'command/sessile': 'src/app/cli/main.ts' },
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  platform: 'node',
  mainFields: ['module', 'main'],
  // Names stay, for stack traces.
  minifyWhitespace: true,
  external: EXTERNAL,
  plugins: [lateBuiltins],
  define: { 'import.meta.url': '__filename' },
};

/** What each HTML report carries inside it. */
const report = {
  ...shared,
  entryPoints: ['src/io/write/report/viewer.ts', 'src/io/write/report/report.css'],
  entryNames: 'report/report',
  format: 'iife',
  minify: true,
};

/**
 * Rolldown keeps all that a page loads first in a few files. esbuild would cut it up by what each late part shares of it,
 * and a user's bundler would keep those cuts.
 */
const library = {
  input: Object.fromEntries(LIBRARY_ENTRIES.map((path) => [path.slice('src/'.length, -'.ts'.length), path])),
  platform: 'neutral',
  external: (name) => !name.startsWith('.') && !isAbsolute(name) && !LIBRARY_ENTRIES.includes(name),
  transform: { target: 'es2022' },
  plugins: [packedKernels],
  output: { dir: 'dist', chunkFileNames: 'library/[name]-[hash].js' },
};

function node(...call) {
  execFileSync(process.execPath, call, { stdio: 'inherit' });
}

function finishScript() {
  // The command's first name, which scripts may still call.
  writeFileSync('dist/cli.js', "#!/usr/bin/env node\nimport './cli.cjs';\n", { mode: 0o755 });
  // A script that comes from a code cache cannot call `import()`, so a plain module does that for it.
  writeFileSync('dist/command/import.cjs', 'module.exports = (name) => import(name);\n');
  const text = readFileSync(SCRIPT, 'utf8')
    .replace(/\bimport\((?="[\w@:/.-]+"\))/g, 'require("./import.cjs")(')
    // ASCII is read without decoding. esbuild escapes the rest everywhere but in regular expressions.
    .replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  writeFileSync(SCRIPT, text);
}

/** The command works without one, only it starts later. */
function makeCodeCache() {
  const out = mkdtempSync(join(tmpdir(), 'sessile-build-'));
  const pad = JSON.parse(readFileSync('examples/pad.json', 'utf8'));
  const quarter = join(out, 'quarter.json');
  writeFileSync(quarter, JSON.stringify({ ...pad, cell: { center: [500, 500], size: 1000 } }));
  for (const own of [['examples/pad.json'], [quarter, '--summary-only']]) {
    const call = [
      'dist/cli.cjs',
      'run',
      ...own,
      '--out',
      join(out, 'result'),
      '--force',
      '--backend',
      'cpu',
      '--quiet',
    ];
    spawnSync(process.execPath, call, { env: { ...process.env, SESSILE_MAKE_CODE_CACHE: '' }, timeout: WARM_UP_MS });
  }
  rmSync(out, { recursive: true });
}

function emitTypes() {
  node('node_modules/typescript/bin/tsc', '--project', 'tsconfig.library.json');
  // WebGPU's types need the DOM's, which a Node project may not have. So Node's entries declare only the names that we
  // use, and these merge with the whole types wherever a project has those.
  const names = GPU_TYPES.map((name) => `interface ${name} {}`).join(' ');
  for (const entry of LIBRARY_ENTRIES.filter((path) => path.endsWith('/node.ts'))) {
    const folder = dirname(entry).replace('src', 'dist/types');
    appendFileSync(`${folder}/node.d.ts`, `declare global { ${names} }\n`);
    writeFileSync(`${folder}/web.d.ts`, `/// <reference types="@webgpu/types" />\nexport * from './index.js';\n`);
  }
}

try {
  node('scripts/generate.mjs');
  rmSync('dist', { recursive: true, force: true });
  await Promise.all([...[launcher, command, report].map(build), rolldown(library)]);
  if (!quick) await (await import('./browser-bundle.mjs')).bundleForBrowsers();
  finishScript();
  makeCodeCache();
  if (!quick) emitTypes();
} catch (error) {
  console.error(`The build failed: ${error.message.split('\n')[0]}`);
  process.exit(1);
}
