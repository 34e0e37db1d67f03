// The GPU against CPU page: runs the sizes in turn, and plots and lists their times.

import { wrap } from 'comlink';
import { RUN_RADII } from '../../src/app/bench/whole-run.js';
import { describeAdapter, requestAdapter } from '../../src/compute/webgpu/adapter.js';
import type { Series } from '../../src/io/picture/plot.js';
import { PAPER_STEP } from '../../src/nufft/heat-step/hemisphere.js';
import { shortNumber } from '../../src/scene/amounts.js';
import { element, messageOf, showPlot, write } from '../page.js';
import { SIZES, targetsOf } from './sizes.js';
import type { Bench, Kind, RunTiming, Timing } from './worker.js';

const SHORT = { notation: 'compact', maximumSignificantDigits: 2 } as const;
const NAMES: Record<Kind, string> = { cpu: 'CPU', webgpu: 'WebGPU' };

const largest = element('largest', HTMLSelectElement);
const plot = element('plot', HTMLElement);
const rows = element('rows', HTMLTableSectionElement);
const runs = element('runs', HTMLTableSectionElement);
const adapters = new Map<Kind, string>();
let timings: Timing[] = [];
let worker: Worker | undefined;

const count = (size: number): string => targetsOf(SIZES[size]).toLocaleString('en');

function draw(): void {
  const series = [...adapters].map(
    ([kind, adapter]): Series => ({
      name: `${NAMES[kind]}: ${adapter}`,
      style: 'line+markers',
      points: timings.map(({ milliseconds }, i) => [targetsOf(SIZES[i]), milliseconds[kind] ?? Number.NaN]),
    }),
  );
  const targets = SIZES.slice(0, Math.max(timings.length, largest.selectedIndex + 1)).map(targetsOf);
  const ticks = targets.map((at) => ({ at, text: at.toLocaleString('en', SHORT) }));
  const range = [0.7 * targets[0], 1.4 * Math.max(...targets)] as const;
  showPlot(plot, {
    x: { label: 'Targets', log: true, range, ticks },
    y: { label: 'Milliseconds for a step', log: true, range: timings.length > 0 ? undefined : [1, 1000] },
    series,
    height: 300,
  });
}

function addRow(table: HTMLTableSectionElement, heading: string, values: readonly number[]): void {
  const row = table.insertRow();
  row.insertCell().textContent = heading;
  for (const value of values) row.insertCell().textContent = Number.isFinite(value) ? shortNumber(value, 3) : '–';
}

function list({ milliseconds: { cpu = Number.NaN, webgpu = Number.NaN }, error }: Timing): void {
  addRow(rows, count(timings.length - 1), [cpu, webgpu, cpu / webgpu, error]);
}

function listRun({ cpu, webgpu, error = Number.NaN }: RunTiming): void {
  const { hostShare = Number.NaN, bytes = Number.NaN } = webgpu ?? {};
  const times = [cpu, webgpu].map((row) => row?.milliseconds ?? Number.NaN);
  addRow(runs, (cpu ?? webgpu)?.nodes.toLocaleString('en') ?? '', [...times, 100 * hostShare, bytes / 1000, error]);
}

function stop(status: string): void {
  worker?.terminate();
  worker = undefined;
  write('run', 'Run');
  write('status', status);
}

async function run(kinds: Kind[]): Promise<void> {
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onerror = () => stop('The benchmark did not load. Reload the page.');
  const bench = wrap<Bench>(worker);
  write('run', 'Stop');
  timings = [];
  rows.replaceChildren();
  runs.replaceChildren();
  for (const kind of kinds) adapters.set(kind, await bench.open(kind));
  for (let size = 0; size <= largest.selectedIndex; size++) {
    write('status', `Timing ${count(size)} targets`);
    const timing = await bench.time(SIZES[size]);
    if (!timing) break;
    timings.push(timing);
    list(timing);
    draw();
  }
  for (const radius of RUN_RADII.slice(0, Math.ceil((RUN_RADII.length * (largest.selectedIndex + 1)) / SIZES.length))) {
    write('status', `Timing a whole run, ${2 * radius} cells across`);
    const timing = await bench.run(radius);
    if (!timing) break;
    listRun(timing);
  }
  stop('Done');
}

const adapter = navigator.gpu && (await requestAdapter(navigator.gpu));
if (!adapter) write('notice', 'WebGPU is not available in this browser, so only the CPU is timed.');
else if (describeAdapter(adapter.info).software) {
  write('notice', 'This WebGPU adapter is software: it runs shaders on the CPU, and says nothing of a GPU.');
}
SIZES.forEach(({ rings }, size) => {
  largest.add(new Option(`${count(size)} targets${rings === PAPER_STEP.rings ? ', as in the paper' : ''}`));
});
largest.selectedIndex = SIZES.length - 1;
largest.onchange = draw;
window.onresize = draw;
draw();
element('run', HTMLButtonElement).onclick = () => {
  if (worker) stop('Stopped');
  else run(adapter ? ['cpu', 'webgpu'] : ['cpu']).catch((error) => stop(messageOf(error)));
};
