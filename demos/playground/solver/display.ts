// What the page is sent to draw: the liquid in each frame, and the wall and the solids when they have changed.

import type { DropMesh, Simulation, VertexBuffers } from 'sessile';
import { unfolded } from '../../../src/io/picture/images.js';
import { bathBlock, bathOutline, clipped } from './bath.js';
import { endsOf, inGrid, joined, mirrored, welded } from './buffers.js';
import type { Picture, Setting } from './frame.js';
import { type Framing, framingFor } from './framing.js';
import { markCover, paintWall } from './plate.js';
import { ShownSolid } from './solids.js';

/** Of solids that are on their way, which are contoured anew for each frame. */
const MOVING_FINENESS = 0.6;

export class Display {
  private framing: Framing | undefined;
  private shaped: ShownSolid | undefined;
  /** What the page has been sent of each. */
  private sent: { wall?: string; place?: string; solids?: string; moving?: boolean } = {};

  /** `repeats` shows a cell with its images. */
  constructor(
    private readonly setting: Setting,
    private readonly repeats: boolean,
  ) {}

  get moving(): boolean {
    return this.sent.moving === true;
  }

  /** For when the pattern has changed. */
  forget(): void {
    this.sent = {};
  }

  of(simulation: Simulation, meshes: readonly DropMesh[]): Picture {
    const { grid, dimension } = this.setting;
    const { solid } = simulation.engine.present;
    this.framing = framingFor(simulation, meshes, this.setting, this.repeats, this.framing);
    const { plate, images } = this.framing;
    const { voltages, ...pose } = solid?.setting ?? {};
    const [wall, place] = [JSON.stringify([plate, voltages]), JSON.stringify(pose)];
    const moving = !simulation.done && this.sent.place !== undefined && (place !== this.sent.place || this.sent.moving);
    const solids = `${wall} ${place} ${moving}`;
    const changed: Partial<Picture> = {};
    if (wall !== this.sent.wall) {
      const { pattern } = simulation;
      if (pattern) changed.wall = paintWall(pattern, simulation.electrodeMap, plate, grid, dimension, images);
      changed.cover = markCover(simulation.coverElectrodeMap, plate, grid, dimension, images);
    }
    const isNew = solids !== this.sent.solids;
    if (isNew && solid && !solid.flatWall) {
      const fineness = (moving ? MOVING_FINENESS : 1) / (images[0].length * images[1].length) ** 0.25;
      this.shaped = new ShownSolid(solid, plate, grid, dimension, fineness, this.shaped);
    }
    if (((isNew || simulation.done) && this.shaped?.reveal(meshes, this.setting.elevation)) || isNew)
      changed.solids = this.shaped?.buffers(images);
    this.sent = { wall, place, solids, moving };
    const sheer = meshes.some(({ bath }) => bath);
    return { ...changed, liquid: this.liquid(meshes, this.framing), sheer, plate: unfolded(plate, images) };
  }

  private liquid(meshes: readonly DropMesh[], { plate, images }: Framing): VertexBuffers {
    const { shaped } = this;
    const { grid, dimension } = this.setting;
    if (!shaped) return inGrid(meshes, grid);
    const drops = mirrored(shaped.drops(meshes.filter(({ bath }) => !bath)), images);
    const sheets = meshes.find(({ bath }) => bath);
    if (!sheets?.bath) return drops;
    const bath = { above: sheets.bath.above, level: sheets.bath.level / grid.cell };
    if (dimension === 2)
      return joined([drops, mirrored(bathOutline(welded(endsOf(sheets), grid), plate, bath), images)]);
    const [surface, wetted] = [[sheets], shaped.wetted(sheets)].map((parts) =>
      mirrored(clipped(inGrid(parts, grid), plate), images),
    );
    return joined([drops, wetted, bathBlock(surface, unfolded(plate, images), bath)]);
  }
}
