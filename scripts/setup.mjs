// Installs what is missing and nothing else: npm packages, and with `test` or `bench` their Debian packages too.

import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** WGSL without a GPU, through OpenGL ES. */
const LLVMPIPE = ['libegl-dev', 'libgles2', 'libegl-mesa0', 'libgl1-mesa-dri'];
/** Surface Evolver and FFTW, with a compiler for our drivers of FFTW. */
const PEERS = ['evolver-nox', 'libfftw3-dev', 'gcc', 'libc6-dev'];
/** VTK and ADMesh are independent readers of the files we write, and the manual's Python needs SciPy. */
const READERS = ['python3-vtk9', 'admesh', 'python3-scipy'];
const SYSTEM_PACKAGES = {
  test: [...LLVMPIPE, ...PEERS, ...READERS, 'chromium', 'redis-server', 'openssl', 'procps', 'git'],
  bench: [...LLVMPIPE, ...PEERS],
};
const OLDEST_NODE = [20, 19];

function fail(message) {
  console.error(`Set-up failed: ${message}`);
  process.exit(1);
}

function run(program, ...call) {
  const shell = process.platform === 'win32';
  return spawnSync(program, call, { stdio: 'inherit', shell }).status === 0;
}

const exists = (program) => !spawnSync(program, ['--version']).error;
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < OLDEST_NODE[0] || (major === OLDEST_NODE[0] && minor < OLDEST_NODE[1])) {
    fail(`sessile needs Node ${OLDEST_NODE.join('.')} or later, and this is ${process.version}.`);
  }
}

function installNpmPackages() {
  // Optional packages are the binaries of each platform, most of which are rightly absent.
  const current = Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    const manifest = `${folder}/package.json`;
    return folder === '' || optional || (existsSync(manifest) && readJson(manifest).version === version);
  });
  if (current) return;
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) {
    fail('node_modules is a link, and does not match package-lock.json. Run `npm ci` where it points.');
  }
  if (!run('npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'))
    fail('`npm ci` did not finish.');
}

function isInstalled(name) {
  const { stdout } = spawnSync('dpkg-query', ['--status', name], { encoding: 'utf8' });
  return /^Status: \w+ ok installed$/m.test(stdout);
}

function installSystemPackages(names) {
  if (!exists('apt-get')) {
    console.error(`This system has no apt. Going on as if it had the equivalents of: ${names.join(' ')}`);
    return;
  }
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const advice = `As root, run this and try again:\n  apt-get update && apt-get install --no-install-recommends ${missing.join(' ')}`;
  const root = process.getuid() === 0;
  if (!root && !exists('sudo')) fail(`system packages are missing, and there is neither root nor sudo. ${advice}`);
  console.error(`Installing with apt: ${missing.join(' ')}`);
  const apt = [...(root ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  // An unrelated source that fails to update need not stop the installation.
  run(...apt, 'update');
  if (!run(...apt, 'install', '--yes', '--no-install-recommends', ...missing)) fail(`apt did not finish. ${advice}`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const purpose = process.argv[2];
if (purpose && !Object.hasOwn(SYSTEM_PACKAGES, purpose)) fail(`expected "test" or "bench", not "${purpose}".`);
checkNode();
installNpmPackages();
if (purpose) installSystemPackages(SYSTEM_PACKAGES[purpose]);
