// Our FFT on both back ends against FFTW: complex, 3D, in single precision, with the time of the transform alone.
// Run with `npm run bench -- fftw`. Exits with 1 if a result differs from FFTW's. There is no bar on the time.

import { figure, markdownTable } from '../src/app/bench/table.js';
import type { Backend, StageTimes } from '../src/compute/backend.js';
import { openNodeBackend } from '../src/compute/node/index.js';
import { fft, product } from '../src/nufft/fft.js';
import { median } from '../src/numerics/median.js';
import { atMost } from './harness/bars.js';
import { relativeDifference } from './harness/difference.js';
import { runFftw } from './peers/fftw.js';

/** The second is about the grid of the paper's heat step. The last two have lines that WebGPU cuts in two. */
const SHAPES = [
  [32, 32, 32],
  [72, 72, 40],
  [120, 120, 60],
  [128, 128, 128],
  [1024, 1024, 2],
  [8192, 128, 2],
];
const REPEATS = 9;
const WARM_REPEATS = 5;
/** A few roundings of f32. */
const DIFFERENCE_BAR = 1e-6;

async function timeFft(backend: Backend, shape: number[], data: Float32Array): Promise<number> {
  const times: StageTimes = { bin: 0, spread: 0, fft: 0, interpolate: 0, transfer: 0 };
  await fft({ run: (jobs) => backend.run(jobs, times) }, shape, data);
  return times.fft;
}

const backends = [await openNodeBackend('cpu', { threads: 1 }), await openNodeBackend('webgpu')];
const rows: string[][] = [];
let worst = 0;
for (const shape of SHAPES) {
  // A chirp, which fills the spectrum.
  const data = Float32Array.from({ length: 2 * product(shape) }, (_, i) => Math.sin(i * i));
  const peer = runFftw(shape, data, REPEATS);
  const row = [shape.join('×'), figure(peer.milliseconds)];
  for (const backend of backends) {
    const difference = relativeDifference(await fft(backend, shape, data), peer.transform);
    const samples: number[] = [];
    while (samples.length < WARM_REPEATS + REPEATS) samples.push(await timeFft(backend, shape, data));
    const milliseconds = median(samples.slice(WARM_REPEATS));
    row.push(figure(milliseconds), figure(milliseconds / peer.milliseconds), difference.toExponential(0));
    worst = Math.max(worst, difference);
  }
  rows.push(row);
}
console.log(
  `CPU: ${backends[0].adapter}, one thread\nWebGPU: ${backends[1].adapter}\nFFTW: one thread, with a measured plan`,
);
const against = ['× FFTW', 'difference'];
console.log(markdownTable([['size', 'FFTW ms', 'CPU ms', ...against, 'WebGPU ms', ...against], ...rows]));
atMost('relative difference from FFTW', worst, DIFFERENCE_BAR);
for (const backend of backends) backend.dispose();
