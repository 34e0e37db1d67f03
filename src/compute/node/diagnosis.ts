// Turns what Dawn and the drivers say into the cause and its remedy. Each is one line, and keeps their own words where
// those add anything.

import { addressLimit, describeLimit } from '../threads/address-space.js';
import { gpuFiles, mayOpen, NVIDIA_FILE } from './gpu-files.js';

/** The newest symbol versions in Dawn's binary for Linux. */
export const DAWN_NEEDS = { glibc: '2.34', glibcxx: '3.4.30' };
/** Dawn opens EGL as libEGL.so, a name that only the -dev package has. */
const LLVMPIPE = '`apt-get install libegl-dev libgles2 libegl-mesa0 libgl1-mesa-dri`';
export const SOFTWARE_ADAPTERS = `For a software adapter: ${LLVMPIPE} for llvmpipe, or without root \`npm install @sparticuz/chromium\` for SwiftShader.`;

const NO_ROOM = /failed to map segment|cannot allocate memory|out.of.(host.)?memory/i;

/** Without the places in Dawn's sources, the ids of devices, and the errors that only follow from earlier ones. */
function gistOf(words: string): string {
  const lines = words
    .split('\n')
    .filter(
      (line) => !/^\s+at |While trying to discover|loader_icd_scan: Failed loading|^Require stack|^- \//.test(line),
    )
    .map((line) => line.replace(/^(Warning:|Error:| -) | \(vendorId=.*|\.$/g, '').trim());
  return [...new Set(lines.filter(Boolean))].join('; ');
}

/** Undefined with another C library. */
function glibcVersion(): string | undefined {
  // Without this, a report looks up the name of every open socket's peer.
  const report = process.report as typeof process.report & { excludeNetwork: boolean };
  const before = report.excludeNetwork;
  report.excludeNetwork = true;
  const { header } = report.getReport() as { header: { glibcVersionRuntime?: string } };
  report.excludeNetwork = before;
  return header.glibcVersionRuntime;
}

function limitRemedy(words: string): string | undefined {
  return addressLimit() < Infinity && NO_ROOM.test(words) ? `${describeLimit()}: raise that limit.` : undefined;
}

function linuxRemedy(message: string): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const glibc = glibcVersion();
  const container = 'Run sessile in a container of Debian 12, Ubuntu 22.04 or later (on a cluster, with Apptainer).';
  if (!glibc) return `It needs glibc, and this system has another C library. ${container}`;
  // The linker names only the first version that it misses, which may be of libstdc++ though glibc is too old as well.
  if (/GLIBC_\d/.test(message) || glibc.localeCompare(DAWN_NEEDS.glibc, 'en', { numeric: true }) < 0) {
    return `This system's glibc ${glibc} is too old: it needs ${DAWN_NEEDS.glibc}, and no driver will help. ${container}`;
  }
  if (!/GLIBCXX_|CXXABI_|libstdc\+\+/.test(message)) return undefined;
  return `It needs the libstdc++ of GCC 12 or later (GLIBCXX_${DAWN_NEEDS.glibcxx}). Put one on LD_LIBRARY_PATH, from a newer GCC's module or conda-forge's libstdcxx.`;
}

export function explainDawn(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const remedy = /^Cannot find module '.*dawn\.node'/.test(message)
    ? `The package webgpu has no binary for ${process.platform} ${process.arch}. If it should, run \`npm install\` again.`
    : (limitRemedy(message) ?? linuxRemedy(message) ?? 'Install the package webgpu again, with `npm install`.');
  return `Dawn, the WebGPU library, does not load (${gistOf(message)}). ${remedy}`;
}

function driverRemedy(files: readonly string[]): string {
  return files.includes(NVIDIA_FILE)
    ? "Install the graphics part of NVIDIA's driver, which one for CUDA alone lacks: nvidia-vulkan-icd on Debian, libnvidia-gl-VERSION on Ubuntu. Start a container with NVIDIA_DRIVER_CAPABILITIES=all."
    : "Install the GPU's Vulkan driver: mesa-vulkan-drivers for AMD and Intel.";
}

/** Why the system's driver has no hardware adapter. */
export function explainSystem(words: string): string {
  const gist = gistOf(words);
  const said = gist && ` (${gist})`;
  if (process.platform !== 'linux') return `The system's driver offers no GPU${said}. Update the GPU's driver.`;
  const files = gpuFiles();
  const cramped = limitRemedy(words);
  if (cramped) return `Vulkan has no room to start${said}. ${cramped}`;
  if (/Couldn't load Vulkan/.test(words)) {
    const fault = /libvulkan\.so\.1: cannot open shared object/.test(words)
      ? 'libvulkan.so.1 is missing'
      : `does not load${said}`;
    return `The Vulkan loader ${fault}. Install it: \`apt-get install libvulkan1\`, \`dnf install vulkan-loader\`, or without root conda-forge's libvulkan-loader on LD_LIBRARY_PATH.`;
  }
  if (files.length > 0 && !files.some(mayOpen)) {
    return `You may not open ${files.join(' or ')}. Join the group that owns it, usually render or video. On a cluster, ask for a GPU in the job.`;
  }
  const driverless = /Found no drivers|INCOMPATIBLE_DRIVER/.test(words);
  if (driverless && /Failed loading library/.test(words)) {
    return `A Vulkan driver is registered, but does not load${said}. Install the library that is named, or the driver again.`;
  }
  if (driverless) {
    const elsewhere = 'For one that is installed in another place, set VK_DRIVER_FILES to its JSON manifest.';
    return `No Vulkan driver was found${said}. ${driverRemedy(files)} ${elsewhere}`;
  }
  // Where Dawn could not be overheard, it may be the loader too.
  const remedy = gist ? 'If it is there, update it.' : 'It needs the loader libvulkan1 too.';
  return `Vulkan offers no GPU that Dawn can use${said}. ${driverRemedy(files)} ${remedy}`;
}

/** Why OpenGL ES has no adapter. */
export function explainOpenGl(words: string): string {
  const gist = gistOf(words);
  return `OpenGL ES has no adapter${gist && ` (${gist})`}. ${limitRemedy(words) ?? `Install it, with llvmpipe: ${LLVMPIPE}.`}`;
}

export const NO_GPU_FILE =
  'Linux shows no GPU here: there is no /dev/nvidiactl or /dev/dri/renderD*. If the machine has one, load its kernel driver, pass it into the container, or ask for it in the job.';
