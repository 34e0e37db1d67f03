// What `sessile bench` found, as data, as a table and as a plot.

import { plotSvg, type Series } from '../../io/picture/plot.js';
import type { BackendTimes } from './ladder.js';
import type { StageRow } from './stages.js';
import { figure, markdownTable } from './table.js';
import { differenceOf } from './whole-run.js';

/** The content of bench.json. */
export interface BenchReport {
  formatVersion: 1;
  machine: { sessile: string; node: string; platform: string; processor: string; cores: number };
  repeats: number;
  /** The CPU comes first. */
  backends: BackendTimes[];
  /** Why WebGPU was not timed. */
  noAdapter?: string;
}

const NAMES = { cpu: 'CPU', webgpu: 'WebGPU' };
const CLOCKS = {
  host: "the host's clock",
  'timestamp-query': 'timestamp queries',
  submits: 'a submit each, as the adapter has no timestamps',
};
const HEAT_STAGES = ['bin', 'spread', 'fft', 'interpolate', 'transfer'] as const;
const HEADINGS = ['nodes', 'targets', 'bin', 'spread', 'FFT', 'interpolate', 'transfer', 'heat', 'error'];
const HOST_HEADINGS = ['threshold', 'step', 'error', 'remesh', 'error'];
const RUN_HEADINGS = ['nodes', 'CPU', 'WebGPU', 'CPU / WebGPU', 'host', 'kB moved', 'round trips', 'error'];
const RUN_KEY = `host is the share of WebGPU's time that is not spent submitting work or awaiting it.
error is the largest relative difference from the CPU's energy, areas and height at the end.`;
const KEY = `heat is the five stages before it, run as one. Its error is against the direct sum, in a field from 0 to 1.
step is a whole step with its surface on the host: heat, threshold, and the checks of the mesh. Few steps need to remesh, so that is timed apart.
Their errors are the furthest that a node of a hemisphere at rest leaves it, over the radius.`;

function cellsOf({ nodes, targets, milliseconds: ms, errors }: StageRow): (string | number)[] {
  const withError = (stage: keyof typeof errors): string[] => [figure(ms[stage]), errors[stage].toExponential(0)];
  return [
    ...[nodes, targets, ...HEAT_STAGES.map((stage) => figure(ms[stage])), ...withError('heat')],
    ...[figure(ms.threshold), ...withError('step'), ...withError('remesh')],
  ];
}

function section({ kind, adapter, software, clock, sizes, failure }: BackendTimes): string {
  return [
    `${NAMES[kind]}: ${adapter}`,
    ...(software ? ['This adapter is SOFTWARE: it runs shaders on the CPU, and says nothing of a GPU.'] : []),
    `Stages are timed by ${CLOCKS[clock]}.`,
    markdownTable([[...HEADINGS, ...HOST_HEADINGS], ...sizes.map(cellsOf)]),
    ...(failure ? [`FAILED: ${failure}`] : []),
  ].join('\n');
}

function comparison(cpu: BackendTimes, gpu: BackendTimes): string {
  const rows = gpu.sizes.slice(0, cpu.sizes.length).map(({ nodes, milliseconds }, i) => {
    const gain = (stage: 'heat' | 'step'): string => figure(cpu.sizes[i].milliseconds[stage] / milliseconds[stage]);
    return [nodes, gain('heat'), gain('step')];
  });
  return `CPU time over WebGPU time. Above 1, WebGPU is faster.\n${markdownTable([['nodes', 'heat', 'step'], ...rows])}`;
}

function wholeRuns(cpu: BackendTimes, gpu?: BackendTimes): string {
  const rows = cpu.runs.map((own, i) => {
    const other = gpu?.runs[i];
    const ofGpu = other && [
      ...[other.milliseconds, own.milliseconds / other.milliseconds].map(figure),
      `${figure(100 * (other.hostShare ?? 1))}%`,
      ...[(other.bytes ?? 0) / 1000, other.roundTrips ?? 0].map(figure),
      differenceOf(other, own).toExponential(0),
    ];
    return [own.nodes, figure(own.milliseconds), ...(ofGpu ?? RUN_HEADINGS.slice(2).map(() => '-'))];
  });
  const title =
    'Whole runs of a drop on a chequer, remeshing included: means for a step. On WebGPU the surface stays on the device.';
  return [title, markdownTable([RUN_HEADINGS, ...rows]), RUN_KEY].join('\n');
}

export function benchTable({ machine, repeats, backends, noAdapter }: BenchReport): string {
  const [cpu, gpu] = backends;
  const { sessile, node, platform, processor, cores } = machine;
  return `${[
    `sessile ${sessile}, Node ${node}, ${platform}, ${cores} × ${processor}\nMilliseconds: the median of ${repeats} warm repeats.`,
    ...backends.map(section),
    gpu ? comparison(cpu, gpu) : `Only the CPU was timed: ${noAdapter}`,
    KEY,
    wholeRuns(cpu, gpu),
  ].join('\n\n')}\n`;
}

export function benchPlot({ backends }: BenchReport): string {
  const line = ({ sizes }: BackendTimes, stage: keyof StageRow['milliseconds'], name: string): Series => ({
    name,
    style: 'line+markers',
    points: sizes.map(({ nodes, milliseconds }) => [nodes, milliseconds[stage]]),
  });
  const heatSteps = backends.map((times) =>
    line(times, 'heat', `Heat step, ${NAMES[times.kind]}${times.software ? ' in software' : ''}: ${times.adapter}`),
  );
  const ticks = backends[0].sizes.map(({ nodes }) => ({ at: nodes, text: nodes.toLocaleString('en') }));
  return plotSvg({
    title: 'The parts of a step',
    x: { label: 'Surface nodes', log: true, ticks },
    y: { label: 'Milliseconds', log: true },
    series: [
      ...heatSteps,
      line(backends[0], 'threshold', 'Threshold, host'),
      line(backends[0], 'remesh', 'Remesh, host'),
    ],
    width: 760,
    height: 380,
  });
}
