// What the page needs to know of a scene as it starts: its sizes, and what there is to control.

import type { Simulation } from 'sessile';
import { metresIn, physical, SURFACE_TENSION } from '../../../src/scene/units.js';
import { HOME, type Setting } from './frame.js';
import { boxOfLiquid, sizeOfLiquid } from './framing.js';
import { gridFor } from './plate.js';

/** Of cos θ, by the voltage that the slider starts at. */
const USUAL_RISE = 0.65;

const largest = (values: readonly (number | null | undefined)[]): number =>
  values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

function electrodesOf({ plates, problem }: Simulation): Pick<Setting, 'electrodes' | 'usualVoltage'> {
  const powered = plates.filter(({ dielectric }) => dielectric);
  const planned = [problem.solid?.setting, ...(problem.stages ?? [])].flatMap((each) =>
    Object.values(each?.voltages ?? {}),
  );
  const effective = Math.sqrt(USUAL_RISE / (powered[0]?.dielectric?.perSquareVolt ?? 1));
  return {
    electrodes: [...new Set(powered.flatMap((plate) => [...plate.electrodes]))],
    usualVoltage: largest(planned) || Number(effective.toPrecision(1)),
  };
}

function solidsOf({ scene, problem }: Simulation): Pick<Setting, 'names' | 'movable' | 'mover'> {
  const { solid, free = [], stages, limit, bath } = problem;
  const names = solid?.names.filter((_, owner) => solid.parts?.centerOf(owner)) ?? [];
  const movable = names.filter((_, k) => !scene.solids?.[k].cut && !scene.solids?.[k].repeat);
  const movers = [
    ...(limit?.vary === 'offset' ? [limit.solid] : []),
    ...[...(stages ?? []), solid?.setting].flatMap((each) => Object.keys(each?.poses ?? {})),
    ...free.map(({ name }) => name),
    ...(bath?.endless ? movable : []),
  ];
  return { names, movable, mover: movers.find((name) => movable.includes(name)) };
}

function scalesOf({ scene: { liquid }, unit, dimension }: Simulation): Setting['scales'] {
  if (!liquid || !unit) return undefined;
  const tension = physical(liquid.surfaceTension, SURFACE_TENSION, []);
  return { pascals: tension / metresIn(unit), newtons: tension * metresIn(unit) ** (dimension - 2) };
}

export function settingOf(simulation: Simulation): Setting {
  const { dimension, unit, backend, problem } = simulation;
  const { solid, bath, pressure, ramp, stages, limit } = problem;
  const { volume } = simulation.progress();
  const meshes = simulation.meshes();
  const size = sizeOfLiquid(simulation, meshes, volume);
  const planned = largest([pressure, ...(stages ?? []).map((stage) => stage.pressure)]);
  const volumes = [...(ramp ?? stages?.map((stage) => stage.volume) ?? []), limit?.vary === 'volume' ? limit.to : 0];
  return {
    dimension,
    unit,
    backend,
    volume,
    doublings: largest(volumes.map((each) => each && Math.log2(each / volume))),
    size,
    bath: bath && { endless: bath.endless },
    cell: solid?.cell,
    grid: gridFor(boxOfLiquid(meshes), size),
    elevation: simulation.scene.substrate || bath ? HOME.elevation : HOME.sideOn,
    gap: solid?.setting.gap,
    usualPressure: largest([2 * planned, limit?.vary === 'pressure' ? limit.to : 0]) || 2 / size,
    scales: scalesOf(simulation),
    ...electrodesOf(simulation),
    ...solidsOf(simulation),
  };
}
