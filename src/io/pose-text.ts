// Poses and torques in words and in the units that are shown.

import { type Ladder, prefixed, shortNumber, spatial, written } from '../scene/amounts.js';
import type { SummaryStage } from '../simulation/summary.js';
import type { Poses } from '../solid/pose.js';
import type { SummaryPose } from '../solve/outcome.js';
import type { Scale, Shown } from './result.js';

/** As for forces: torques are shown to this decade of the liquid's size squared, and poses to that of its size. */
const DECADE = -3;
/** Degrees. */
const FINEST_TURN = 1e-3;

const rounded = (value: number, grain: number): number => grain * Math.round(value / grain) + 0;
const decadeOf = (scale: number): number => 10 ** (Math.round(Math.log10(scale || 1)) + DECADE);

function sizeOf({ drops }: SummaryStage, dimension: number): number {
  return Math.max(0, ...drops.map(({ volume }) => Math.abs(volume))) ** (1 / dimension);
}

export function torqueUnits(inSi: boolean, { unit, dimension }: Scale): { label: string; units: Ladder } {
  if (inSi) return { label: 'torque', units: prefixed(dimension === 3 ? 'N m' : 'N m/m') };
  return { label: 'torque / surface tension', units: spatial(unit, dimension - 1) };
}

export function shownTorques(stage: SummaryStage, scale: Scale): Shown<Map<string, number[]>> {
  const { torques = {}, torquesNm } = stage;
  const largest = (all: typeof torques): number => Math.max(0, ...Object.values(all).flat().map(Math.abs));
  const perPlain = torquesNm ? largest(torquesNm) / largest(torques) : 1;
  const grain = decadeOf(perPlain * sizeOf(stage, scale.dimension) ** (scale.dimension - 1));
  const entries = Object.entries(torquesNm ?? torques);
  return {
    value: new Map(entries.map(([name, torque]) => [name, [torque].flat().map((part) => rounded(part, grain))])),
    ...torqueUnits(torquesNm !== undefined, scale),
  };
}

/** Without the digits that are a free solid's error. */
export function shownPoses(stage: SummaryStage, { dimension }: Scale): [string, Record<keyof SummaryPose, number[]>][] {
  const grain = decadeOf(sizeOf(stage, dimension)) / 10;
  return Object.entries(stage.poses ?? {}).map(([name, { offset, rotation }]) => [
    name,
    {
      offset: offset.map((part) => rounded(part, grain)),
      rotation: [rotation].flat().map((part) => rounded(part, FINEST_TURN)),
    },
  ]);
}

/** Such as "lid moved by (0, 0, 2) µm and turned by (0, 5, 0)°". */
export function describePose(
  name: string,
  offset: number[] | undefined,
  rotation: number[] | undefined,
  { unit }: Scale,
): string {
  const angles = rotation?.map((angle) => shortNumber(angle)).join(', ');
  const parts = [
    offset && `moved by ${written(offset, spatial(unit))}`,
    rotation && `turned by ${rotation.length > 1 ? `(${angles})` : angles}°`,
  ];
  return `${name} ${parts.filter(Boolean).join(' and ') || 'as it was'}`;
}

export function describePoses(poses: Poses = {}, scale: Scale): string[] {
  const flat = scale.dimension === 2;
  return Object.entries(poses).map(([name, { offset, rotation }]) =>
    describePose(
      name,
      offset?.filter((_, c) => !flat || c !== 1),
      rotation?.filter((_, c) => !flat || c === 1),
      scale,
    ),
  );
}
