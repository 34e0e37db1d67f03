// The view that needs no GPU: a 2D scene's section, or a 3D drop as a stack of level curves.

import type { VertexBuffers } from 'sessile';
import type { WallPicture } from '../solver/plate.js';
import type { Camera } from './camera.js';
import { levelCurves, type Outline, sections } from './slices.js';
import { type Subject, thicknessOf, type View } from './subject.js';

const LEVELS = 16;
const OUTLINE = '#0c3a7a';
const GRID = '#33415522';
const SOLID_LEVELS = 32;
const SOLID = '#cdd5df';
const SOLID_OUTLINE = '#64748b';
const SLAB_SIDE = '#a9b4c2';

export class FlatView implements View {
  readonly canvas = document.createElement('canvas');
  private readonly pen = this.canvas.getContext('2d') as CanvasRenderingContext2D;
  private readonly pattern = document.createElement('canvas');
  private wall: WallPicture | undefined;

  draw(subject: Subject, camera: Camera): undefined {
    const { pen, canvas } = this;
    pen.setTransform(canvas.width / camera.width, 0, 0, canvas.height / camera.height, 0, 0);
    pen.clearRect(0, 0, camera.width, camera.height);
    pen.lineJoin = 'round';
    const trace = (outlines: Outline[]): void => {
      pen.beginPath();
      for (const outline of outlines) {
        outline.forEach((point, i) => {
          pen[i === 0 ? 'moveTo' : 'lineTo'](...camera.pixelOf(...point));
        });
      }
    };
    if (subject.solids) this.drawSolids(subject, subject.solids, trace);
    if (subject.wall && !(subject.solids && subject.dimension === 2))
      this.drawWall(subject, subject.wall, camera, trace);
    else if (subject.wall && subject.solids) {
      // The pattern's strip lies along z = 0, and shows only where there is solid.
      pen.save();
      trace(sections(subject.solids));
      pen.clip('evenodd');
      this.drawWall(subject, subject.wall, camera, trace);
      pen.restore();
    }
    if (subject.dimension === 2) {
      trace(sections(subject.liquid));
      const shade = pen.createLinearGradient(0, 0, 0, camera.height);
      shade.addColorStop(0.2, '#b4e0fc');
      shade.addColorStop(0.8, '#3f92de');
      this.ink(shade, OUTLINE, 1.8);
      return;
    }
    const heights = subject.liquid.vertices.filter((_, i) => i % 6 === 2);
    const [low, high] = [Math.min, Math.max].map((extreme) => heights.reduce((a, b) => extreme(a, b), heights[0]));
    for (let level = 0; level < LEVELS; level++) {
      // Closer near the top, where the surface is flat.
      const rise = Math.sin(((Math.PI / 2) * level) / LEVELS);
      trace(levelCurves(subject.liquid, low + rise * (high - low)));
      this.ink(`hsl(208 80% ${46 + 34 * rise}% / 0.3)`, level === 0 ? OUTLINE : '#0c3a7a55', level === 0 ? 1.8 : 0.8);
    }
  }

  private drawSolids({ dimension, plate }: Subject, solids: VertexBuffers, trace: (outlines: Outline[]) => void): void {
    if (dimension === 2) {
      trace(sections(solids));
      this.ink(SOLID, SOLID_OUTLINE, 1);
      return;
    }
    for (let level = 0.5; level < SOLID_LEVELS; level++) {
      trace(levelCurves(solids, plate.low[2] + (level / SOLID_LEVELS) * (plate.high[2] - plate.low[2])));
      this.ink('transparent', SOLID_OUTLINE, 0.6);
    }
  }

  private drawWall(subject: Subject, wall: WallPicture, camera: Camera, trace: (outlines: Outline[]) => void): void {
    const { pen, pattern } = this;
    const [[x0, y0], [x1, y1, top]] = [subject.plate.low, subject.plate.high];
    const depth = -thicknessOf(subject.plate);
    const solid = subject.dimension === 3;
    if (wall !== this.wall) {
      this.wall = wall;
      Object.assign(pattern, { width: wall.width, height: wall.height });
      pattern.getContext('2d')?.putImageData(new ImageData(wall.data, wall.width), 0, 0);
    }
    // The face that carries the pattern, from one corner along x and then across.
    const at = (x: number, across: number, z = 0): Outline[0] => (solid ? [x, across, z] : [x, 0, across]);
    const [from, to] = solid ? [y0, y1] : [0, depth];
    const rim = [at(x0, from), at(x1, from), at(x1, to), at(x0, to), at(x0, from)];
    for (let side = 0; solid && side < 4; side++) {
      const [a, b] = rim.slice(side);
      trace([[a, b, at(b[0], b[1], depth), at(a[0], a[1], depth)]]);
      this.ink(SLAB_SIDE, SLAB_SIDE, 1);
    }
    const [corner, alongX, , across] = rim.map((point) => camera.pixelOf(...point));
    const edge = ([right, down]: number[]): [number, number] => [right - corner[0], down - corner[1]];
    pen.save();
    pen.transform(...edge(alongX), ...edge(across), ...corner);
    pen.drawImage(pattern, 0, 0, 1, 1);
    pen.restore();
    const [near, far] = solid ? [y0, y1] : [0, top];
    const lines: Outline[] = [];
    for (let x = Math.ceil(x0); x < x1; x++) lines.push([at(x, near), at(x, far)]);
    for (let y = Math.ceil(near); y < far; y++) lines.push([at(x0, y), at(x1, y)]);
    trace(lines);
    this.ink('transparent', GRID, 1);
    trace([rim]);
    this.ink('transparent', '#64748b', 1);
  }

  private ink(fill: string | CanvasGradient, stroke: string, width: number): void {
    Object.assign(this.pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
    this.pen.fill('evenodd');
    this.pen.stroke();
  }
}
