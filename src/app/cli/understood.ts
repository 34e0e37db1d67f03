// How a scene was understood, as the rows that `sessile check` prints.

import { resistanceOf } from '../../energy/line-law.js';
import { describeFree } from '../../io/free-text.js';
import type { Model, Models } from '../../io/picture/model.js';
import { MAP_CELLS, samplePattern, shadeAlike } from '../../io/picture/wall-map.js';
import { describePoses } from '../../io/pose-text.js';
import { amountText, describeSetting, describeUntil, secondsText } from '../../io/protocol-text.js';
import { quantity } from '../../io/result.js';
import { shortNumber } from '../../scene/amounts.js';
import { keyName } from '../../scene/document.js';
import { shownName } from '../../scene/files.js';
import type { Simulation } from '../../simulation/simulation.js';
import { type Coating, onCoating } from '../../solid/coating.js';
import type { Pattern } from '../../solid/pattern/pattern.js';
import { ShapedSolid } from '../../solid/shaped-solid.js';
import type { Problem } from '../../solve/problem.js';
import { counted } from './announce.js';

export type Row = [name: string, text: string];

export interface Findings {
  /** What the file is. */
  verdict: string;
  rows: Row[];
  warnings: string[];
  model(): Model;
}

/** Of solids, electrodes and stages. */
const MOST_LISTED = 8;

function listed(name: string, texts: readonly string[]): Row[] {
  const more = texts.length > MOST_LISTED ? [`and ${texts.length - MOST_LISTED} more`] : [];
  return [...texts.slice(0, MOST_LISTED), ...more].map((text, i) => [i === 0 ? name : '', text]);
}

function describeCoating(coating: Coating, { models: [{ half, size, dimension }], centre }: Models): string {
  const span = (pattern: Pattern): string => {
    const nx = Math.ceil(MAP_CELLS[dimension] * Math.min(1, half[0] / half[1]));
    const { key } = shadeAlike([
      samplePattern(pattern, onCoating(coating, centre), half[0] * size, dimension === 3 ? half[1] * size : 0, nx),
    ]);
    return [...new Set([key?.low ?? 0, key?.high ?? 0].map((angle) => `${shortNumber(angle, 3)}°`))].join(' to ');
  };
  if (coating.advancing === coating.receding) return `Young angle ${span(coating.mean)}`;
  return `advancing ${span(coating.advancing)}, receding ${span(coating.receding)}`;
}

function bath(simulation: Simulation): Row[] {
  const { problem, unit, dimension } = simulation;
  const own = problem.bath && simulation.meshes()[0].bath;
  if (!own) return [];
  const kind = own.endless ? 'endless' : problem.solid?.cell ? 'within the cell' : 'within the solids';
  const place = `${own.above ? 'above' : 'below'} z = ${quantity(own.level, unit)}`;
  return [['bath', `${kind} in ${dimension}D, ${place}; the tolerance is relative to ${quantity(own.size, unit)}`]];
}

function feed(simulation: Simulation): Row[] {
  const { pressure, gravity } = simulation.problem;
  if (typeof pressure !== 'number') return [];
  const amount = `${amountText('pressure', pressure, simulation)}${simulation.surfaceTension ? '' : ', over the surface tension'}`;
  return [['pressure', `held at ${amount}${gravity ? ', at z = 0' : ''}; the starting shape is a guess`]];
}

function solids({ problem: { solid, wall }, unit }: Simulation, pictured: Models): Row[] {
  if (!solid?.names.length) return [['wall', 'none: free space']];
  if (solid.flatWall) return [['wall', `${describeCoating(solid.flatWall, pictured)} in the picture; ${wall} model`]];
  const coatings = new Map(pictured.solidMeshes[0]?.faces.map((face) => [face?.owner, face?.coating]));
  const texts = solid.names.slice(0, MOST_LISTED).map((name, owner) => {
    const coating = coatings.get(owner);
    const gap = name === 'cover' ? ` at a gap of ${quantity(solid.setting.gap ?? 0, unit)}` : '';
    return `${name}${gap}: ${coating ? describeCoating(coating, pictured) : 'not near the liquid'}`;
  });
  return listed('solids', [...texts, ...solid.names.slice(MOST_LISTED)]);
}

function cell({ problem: { solid }, unit, dimension }: Simulation): Row[] {
  if (!solid?.cell) return [];
  const { low, high } = solid.cell;
  const sides = ['x', 'y']
    .slice(0, dimension - 1)
    .map((axis, c) => `${axis} = ${quantity(low[c], unit)} and ${quantity(high[c], unit)}`);
  return [['cell', `mirrors at ${sides.join(', ')}; results are those of the part inside`]];
}

function meshes({ problem: { solid }, unit }: Simulation): Row[] {
  const texts = (solid instanceof ShapedSolid ? solid.plan.pieces : []).flatMap(({ name, shape: { departure } }) => {
    if (departure === undefined) return [];
    const curved = `is read as curved between its corners, up to ${quantity(Number(departure.toPrecision(2)), unit)} from its facets`;
    return `${name} ${departure > 0 ? curved : 'is read as flat faces, exactly as its facets lie'}`;
  });
  return listed('meshes', texts);
}

function heightMap({ readings: { heightMap: map }, unit }: Simulation): Row[] {
  if (!map) return [];
  const heights = `heights from ${quantity(map.lowest, unit)} to ${quantity(map.highest, unit)}`;
  return [['height map', `${shownName(map.file)}: ${counted(map.rows, 'row')} of ${map.columns}, ${heights}`]];
}

function electrodes({ plates, problem }: Simulation): Row[] {
  const voltages = new Map(Object.entries(problem.solid?.setting.voltages ?? {}));
  return plates.flatMap(({ electrodes, dielectric, path }): Row[] => {
    const names = [...electrodes].map((name) => (voltages.get(name) ? `${name} (${voltages.get(name)} V)` : name));
    if (names.length === 0) return [];
    const shown = listed('', names).map(([, text]) => text);
    const law = dielectric
      ? `${shortNumber(Math.sqrt(0.5 / dielectric.perSquareVolt), 3)} V adds 0.5 to cos θ`
      : `no voltage can be set without ${keyName([...path, 'dielectric'])}`;
    return [['electrodes', `in the ${path[0]}: ${shown.join(', ')}; ${law}`]];
  });
}

function laws({ problem: { clock }, unit }: Simulation): Row[] {
  const { vapour, line } = clock ?? {};
  const rows: Row[] = [];
  if (vapour) {
    const { diffusivity, saturation, humidity } = vapour;
    const shrinking = 2 * diffusivity * saturation * (1 - humidity);
    const change = `${shrinking < 0 ? 'grows' : 'falls'} by ${quantity(Math.abs(shrinking), unit, 2)}/s`;
    rows.push(['vapour', `humidity ${shortNumber(100 * humidity)}%; a lone hemisphere's squared radius ${change}`]);
  }
  if (line) {
    const force = line.kind === 'friction' ? '(cos θₑ − cos θ)' : '(θ³ − θₑ³), in radians';
    rows.push(['line', `moves at ${quantity(1 / resistanceOf(line), unit)}/s × ${force}`]);
  }
  return rows;
}

function ending({ stop, clock, stages }: Problem): string {
  if (typeof stop !== 'string') return `time ${shortNumber(stop.time)}`;
  if (clock && clock.duration !== null) return secondsText(clock.duration);
  if (stages?.some(({ duration }) => duration !== undefined)) return "the last stage's end";
  return clock?.vapour ? "the last drop's end" : stop;
}

function protocol(simulation: Simulation): Row[] {
  const { ramp, stages, limit } = simulation.problem;
  const end = ending(simulation.problem);
  const rows: Row[] = [['stops at', ramp ? `${end}, for each of ${counted(ramp.length, 'volume')}` : end]];
  rows.push(
    ...listed(
      'stages',
      (stages ?? []).map((stage, i) => `${i}: ${describeSetting(stage, simulation) || 'no change'}`),
    ),
  );
  if (!limit) return rows;
  const way =
    limit.vary === 'offset'
      ? `towards ${describePoses({ [limit.solid]: { offset: [...limit.goal] } }, simulation)}`
      : `the ${limit.vary}${limit.vary === 'voltage' ? ` on ${limit.electrodes.join(', ')}` : ''} goes towards ${amountText(limit.vary, limit.to, simulation)}`;
  return [...rows, ['limit', `${way}, ${describeUntil(limit)}`]];
}

export function understood(simulation: Simulation, pictured: Models): Row[] {
  const { dimension, unit } = simulation;
  const { gravity } = simulation.problem;
  const { drops, volume } = simulation.progress();
  const others = drops - Number(simulation.problem.bath !== undefined);
  return [
    ...bath(simulation),
    ...(others > 0
      ? [['liquid', `${counted(others, 'drop')} in ${dimension}D, volume ${quantity(volume, unit, dimension)}`] as Row]
      : []),
    ...feed(simulation),
    ...solids(simulation, pictured),
    ...listed(
      'free',
      (simulation.problem.free ?? []).map((own) => describeFree(own, simulation.problem, simulation)),
    ),
    ...cell(simulation),
    ...meshes(simulation),
    ...heightMap(simulation),
    ...electrodes(simulation),
    [
      'gravity',
      gravity ? `capillary length ${quantity(gravity.capillaryLength, unit)}, tilt ${gravity.tilt}°` : 'none',
    ],
    ...laws(simulation),
    ...protocol(simulation),
  ];
}
