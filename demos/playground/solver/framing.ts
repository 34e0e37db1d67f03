// How much of a scene is shown: the liquid with room to move, what is near it, and the images of its cell.

import type { DropMesh, Simulation } from 'sessile';
import { boxAround } from '../../../src/io/picture/box.js';
import { type Images, imagesAround, partInCell } from '../../../src/io/picture/images.js';
import { sizeOf } from '../../../src/mesh/integrals.js';
import { minus } from '../../../src/mesh/triple.js';
import { boundsWithin, enclose, longestSide } from '../../../src/mesh/vector.js';
import type { Solid } from '../../../src/solid/solid.js';
import { imagesIn, mirrorsReached } from '../../../src/solid/virtual.js';
import type { Setting } from './frame.js';
import { type Box, type Grid, holds, inCells, plateAround, widened } from './plate.js';
import { wettedOf } from './solids.js';

/** In cells of the grid. */
export interface Framing {
  /** Within the scene's cell, if it has one. */
  plate: Box;
  images: Images;
  /** The solids that it holds whole, by their index. */
  whole: number[];
}

/** A solid is shown whole up to this many times the length of the plate without it: a stout one, and a rod or a sheet. */
const LONGEST_SOLID = { stout: 3.5, thin: 1.6 };
/** Of its length, around such a solid. */
const SOLID_ROOM = 0.08;
/** A meniscus is shown out to the mean of a bath's size and the capillary length, times the first; in sizes, to the second. */
const MENISCUS = { usual: 2, most: 6 };

/** Width over height, of an endless bath in 2D. */
const SECTION_ASPECT = 1.8;

/** Of an endless bath only its contact lines and its level count. */
export function boxOfLiquid(meshes: readonly DropMesh[]): Box {
  const parts = meshes.map(({ points, contactAngle, contactLoops, bath }) => {
    if (!bath?.endless) return points;
    const wet = contactLoops.flat().filter((i) => !Number.isNaN(contactAngle[i]));
    const { low, high } = boxAround([points]);
    const [x, y] = wet.length > 0 ? points.subarray(3 * wet[0]) : [0, 1].map((c) => (low[c] + high[c]) / 2);
    return [x, y, bath.level, ...wet.flatMap((i) => [...points.subarray(3 * i, 3 * i + 3)])];
  });
  return boxAround(parts);
}

/** Of the mean drop, which is whole with its images: the radius of a hemisphere of its volume. A bath has its own. */
export function sizeOfLiquid(simulation: Simulation, meshes: readonly DropMesh[], volume: number): number {
  const bath = meshes.find((mesh) => mesh.bath)?.bath;
  const images = imagesIn(boxOfLiquid(meshes), simulation.problem.solid);
  return bath?.size ?? sizeOf((images * volume) / meshes.length, simulation.dimension);
}

/** Shaped solids have no floor at z = 0, but their wall and their cover are shown. */
function withPlates(liquid: Box, solid: Solid | null, grid: Grid): Box {
  const floor = solid?.names.includes('wall') ? 0 : Infinity;
  const ceiling = (solid?.setting.gap ?? -Infinity) / grid.cell;
  return {
    low: liquid.low.with(2, Math.min(liquid.low[2], floor)),
    high: liquid.high.with(2, Math.max(liquid.high[2], ceiling)),
  };
}

/** The size of a drop that would have the room which the liquid needs, in cells. */
function roomFor(simulation: Simulation, meshes: readonly DropMesh[], { grid, size }: Setting): number {
  const { ramp, stages, gravity } = simulation.engine.present;
  const bath = meshes.find((mesh) => mesh.bath)?.bath;
  if (bath) {
    const meniscus = MENISCUS.usual * Math.sqrt(size * (gravity?.capillaryLength ?? Infinity));
    return (bath.endless ? Math.min(meniscus, MENISCUS.most * size) : 2 * size) / grid.cell;
  }
  const { volume } = simulation.progress();
  const most = (ramp ?? stages?.map((stage) => stage.volume ?? 0) ?? []).reduce((a, b) => Math.max(a, b), volume);
  return (2 * sizeOfLiquid(simulation, meshes, most) - sizeOfLiquid(simulation, meshes, volume)) / grid.cell;
}

/** The last one serves until liquid, or a solid that it held whole, leaves it. */
export function framingFor(
  simulation: Simulation,
  meshes: readonly DropMesh[],
  setting: Setting,
  repeats: boolean,
  last?: Framing,
): Framing {
  const { grid, dimension } = setting;
  const { solid, copies } = simulation.engine.present;
  const cell = solid?.cell && inCells(solid.cell, grid);
  const liquid = withPlates(inCells(boxOfLiquid(meshes), grid), solid, grid);
  const solidAt = (owner: number): Box => {
    const { low, high } = inCells(solid?.parts?.boundsOf(owner) ?? liquid, grid);
    // A 2D solid has no end along y, and a cell or the wall hides the rest of any.
    const floor = solid?.names.includes('wall') ? liquid.low[2] : -Infinity;
    const least = [cell?.low[0] ?? -Infinity, dimension === 2 ? 0 : (cell?.low[1] ?? -Infinity), floor];
    const most = [cell?.high[0] ?? Infinity, dimension === 2 ? 0 : (cell?.high[1] ?? Infinity), Infinity];
    return { low: low.map((at, c) => Math.max(at, least[c])), high: high.map((at, c) => Math.min(at, most[c])) };
  };
  if (last && (meshes.length === 0 || [liquid, ...last.whole.map(solidAt)].every((box) => holds(last.plate, box))))
    return last;

  // Liquid may fill a channel back to a mirror, far from its free surface.
  const wetted =
    cell && dimension === 3 ? meshes.flatMap((drop) => (drop.bath ? [] : (wettedOf(drop, solid)?.points ?? []))) : [];
  const near = plateAround(
    wetted.length > 0 ? enclose([liquid, inCells(boxAround(wetted), grid)]) : liquid,
    roomFor(simulation, meshes, setting),
    solid ? (solid.flatWall ? 'wall' : 'shapes') : 'nothing',
  );
  const whole = (solid?.names ?? []).flatMap((_, owner) => {
    if (!solid?.parts?.centerOf(owner) || solid.parts.isCut(owner)) return [];
    const box = solidAt(owner);
    // One that reaches the cover is the side of a channel.
    if (box.high[2] * grid.cell >= (solid.setting.gap ?? Infinity)) return [];
    const sides = minus(box.high, box.low).filter((_, axis) => dimension === 3 || axis !== 1);
    const most = LONGEST_SOLID[2 * Math.min(...sides) > Math.max(...sides) ? 'stout' : 'thin'];
    return longestSide(box) < most * longestSide(near) && boundsWithin(box, near, 0) ? owner : [];
  });
  const roomy = whole.map(solidAt).map((box) => plateAround(box, SOLID_ROOM * longestSide(box), 'solid'));
  let plate = enclose([near, ...roomy]);
  if (setting.electrodes.length > 0 || simulation.scene.substrate?.layouts) {
    const features = simulation.plates.flatMap((each) => each.coatingAt(solid?.setting.voltages).mean.features);
    plate = widened(plate, features, grid, dimension);
  }
  if (dimension === 2 && setting.bath?.endless) {
    const wanting = Math.max(0, SECTION_ASPECT * (plate.high[2] - plate.low[2]) - (plate.high[0] - plate.low[0])) / 2;
    plate = { low: plate.low.with(0, plate.low[0] - wanting), high: plate.high.with(0, plate.high[0] + wanting) };
  }
  // One more than the mirrors that it reaches makes a drop whole, and shows a pattern to be one.
  const usual = mirrorsReached(liquid, cell).map((count) => count + 1);
  const counts = simulation.scene.cell?.copies ? copies : usual;
  const images = last?.images ?? imagesAround(liquid, cell, repeats ? counts?.slice(0, dimension - 1) : []);
  return { plate: partInCell(plate, cell, images), images, whole };
}
