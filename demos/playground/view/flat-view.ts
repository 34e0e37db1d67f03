// The view that needs no GPU: a 2D scene's section, or a 3D scene plainly shaded.

import type { WallPicture } from '../solver/plate.js';
import type { Camera } from './camera.js';
import { Raster } from './raster.js';
import { type Outline, sections } from './slices.js';
import { type Subject, thicknessOf, type View } from './subject.js';

const OUTLINE = '#0c3a7a';
const GRID = '#33415522';
const SOLID = '#cdd5df';
const SOLID_OUTLINE = '#64748b';
const SLAB_SIDE = '#a9b4c2';

export class FlatView implements View {
  readonly canvas = document.createElement('canvas');
  private readonly pen = this.canvas.getContext('2d') as CanvasRenderingContext2D;
  private readonly pattern = document.createElement('canvas');
  private readonly raster = new Raster();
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
    const { wall, solids } = subject;
    if (wall && !solids) this.drawWall(subject, wall, camera, trace);
    if (subject.dimension === 3) {
      this.raster.draw(pen, subject, camera);
      return;
    }
    trace(sections(subject.liquid));
    const shade = pen.createLinearGradient(0, 0, 0, camera.height);
    shade.addColorStop(0.2, '#b4e0fc');
    shade.addColorStop(0.8, '#3f92de');
    this.ink(shade, OUTLINE, 1.8);
    if (!solids) return;
    trace(sections(solids));
    this.ink(SOLID, SOLID_OUTLINE, 1);
    if (!wall) return;
    // The pattern's strip lies along z = 0, and shows only where there is solid.
    pen.save();
    pen.clip('evenodd');
    this.drawWall(subject, wall, camera, trace);
    pen.restore();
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
