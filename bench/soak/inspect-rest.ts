// Checks of liquid that is said to be at rest on solids. They share no code with the engine.

import type { DropMesh, Summary } from '../../src/node.js';
import type { SoakCase } from './device-scenes.js';
import { determinant, totalVolume } from './inspect.js';

/** In sizes of the liquid, with surface tension 1. A contact line pulls with about six of them. */
export const UNBALANCED = 0.03;
/** Of the larger of a sheet's pressure and 1/size. */
export const PRESSURES_APART = 0.05;
/** Flat facets leave out far less of the volume. */
const STL_MISFIT = 0.02;
const STL = { header: 84, facet: 50, normal: 12 };

/** Of the liquid's weight on a level wall, for each unit of volume. */
const heavinessOf = ({ scene }: SoakCase): number => Number(scene.gravity?.capillaryLength ?? Infinity) ** -2;

/** The solids together carry the weight, and nothing else. */
function imbalanceOf({ forces = {}, drops, dimension }: Summary, heaviness: number): number {
  const weight = heaviness * totalVolume({ drops });
  const total = Array.from({ length: dimension }, (_, c) =>
    Object.values(forces).reduce((sum, force) => sum + force[c], c === dimension - 1 ? weight : 0),
  );
  return Math.hypot(...total);
}

/** The points of each connected piece of a free surface. */
function sheetsOf({ dimension, points, cells }: DropMesh): number[][] {
  const leaders = Array.from({ length: points.length / 3 }, (_, i) => i);
  const leaderOf = (point: number): number => {
    let at = point;
    while (leaders[at] !== at) at = leaders[at] = leaders[leaders[at]];
    return at;
  };
  for (const [i, point] of cells.entries()) leaders[leaderOf(point)] = leaderOf(cells[i - (i % dimension)]);
  const sheets = new Map<number, number[]>(leaders.map((_, point) => [leaderOf(point), []]));
  for (const point of leaders.keys()) sheets.get(leaderOf(point))?.push(point);
  return [...sheets.values()];
}

/** A sheet's pressure at z = 0 is the median over its points, since the curvature is rough at corners of the line. */
export function sheetPressuresOf(mesh: DropMesh, heaviness: number): number[] {
  return sheetsOf(mesh).map((sheet) => {
    const atPoints = sheet.map((point) => mesh.curvature[point] + heaviness * mesh.points[3 * point + 2]);
    return atPoints.sort((a, b) => a - b)[sheet.length >> 1];
  });
}

function hasOnePressure(mesh: DropMesh, heaviness: number, size: number): boolean {
  const pressures = sheetPressuresOf(mesh, heaviness);
  const scale = Math.max(1 / size, ...pressures.map(Math.abs));
  return Math.max(...pressures) - Math.min(...pressures) <= PRESSURES_APART * scale;
}

function volumeInside(stl: Buffer): number {
  let volume = 0;
  for (let at = STL.header + STL.normal; at < stl.length; at += STL.facet) {
    const [a, b, c] = [0, 3, 6].map((first) => [0, 1, 2].map((axis) => stl.readFloatLE(at + 4 * (first + axis))));
    volume += determinant(a, b, c) / 6;
  }
  return volume;
}

/** `stl` is the content of surface.stl, which only 3D results have. */
export function faultsAtRest(soaked: SoakCase, summary: Summary, meshes: readonly DropMesh[], stl: Buffer): string[] {
  const { dimension, drops, events } = summary;
  const [volume, heaviness] = [totalVolume(summary), heavinessOf(soaked)];
  const size = volume ** (1 / dimension);
  const hasSplit = events.some(({ kind }) => kind === 'split');
  const checks: [string, boolean][] = [
    ['unbalanced forces', !(imbalanceOf(summary, heaviness) < UNBALANCED * size ** (dimension - 2))],
    ['one body of liquid as several drops', soaked.whole === true && !hasSplit && drops.length > 1],
    ['two pressures in one drop', !meshes.every((mesh) => hasOnePressure(mesh, heaviness, size))],
    ['a wrong volume in the STL', dimension === 3 && !(Math.abs(volumeInside(stl) / volume - 1) < STL_MISFIT)],
  ];
  return checks.filter(([, failed]) => failed).map(([name]) => name);
}
