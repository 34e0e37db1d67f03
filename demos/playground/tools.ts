// What a click or a stroke on the wall does, and the other ways to change its pattern.

import type { SceneSubstrate } from 'sessile';
import { element } from '../page.js';
import { changeWall, rounded } from './edits.js';
import { measure } from './readout.js';
import type { MaskFile } from './scene-files.js';
import type { Session } from './session.js';
import { label, slider } from './slider.js';
import { snapped, strokePatches, type WallPoint } from './stroke.js';
import { toggle } from './switches.js';
import type { Hand, Tool } from './view/gestures.js';

type Marks = Pick<SceneSubstrate, 'patches' | 'image' | 'layouts'>;

const NO_MARKS: Marks = { patches: undefined, image: undefined, layouts: undefined };

const HINTS: Record<Tool, string> = {
  orbit: 'Drag or use the arrow keys to turn the view. Scroll, pinch, + and − zoom. Shift moves it.',
  paint: 'Drag on the wall to paint. By keyboard: arrows move the brush, and Enter puts it down and lifts it.',
  drop: 'Click the wall to add a drop. By keyboard: arrows move the ring, and Enter adds it.',
};

export class Tools implements Hand {
  private readonly form = element('tools', HTMLFieldSetElement);

  constructor(private readonly session: Session) {
    this.form.hidden = this.form.disabled = !session.scene.substrate;
    this.form.oninput = () => this.show();
    element('clear', HTMLButtonElement).onclick = () => this.mark(() => NO_MARKS);
    this.show();
  }

  get tool(): Tool {
    const chosen = this.form.querySelector<HTMLInputElement>('[name=tool]:checked');
    return this.form.disabled || !chosen ? 'orbit' : (chosen.value as Tool);
  }

  get width(): number {
    const { size, grid } = this.session.setting;
    return (size / grid.cell) * (this.tool === 'drop' ? 2 * slider('drop-size').valueAsNumber : this.brush);
  }

  get angle(): number {
    return slider('brush-angle').valueAsNumber;
  }

  private get brush(): number {
    return slider('brush-width').valueAsNumber;
  }

  paint(path: readonly WallPoint[]): void {
    const { size, dimension } = this.session.setting;
    const inScene = path.map((point) => this.inScene(point));
    const added = strokePatches(inScene, size * this.brush, this.angle, dimension);
    this.mark(({ patches = [] }) => ({ patches: [...patches, ...added] }));
  }

  drop(point: WallPoint): void {
    const { size, dimension } = this.session.setting;
    const center = snapped(this.inScene(point), size).slice(0, dimension - 1);
    const addDrops = [{ center, volume: rounded(this.dropVolume()) }];
    this.session.edit(() => ({ addDrops }));
  }

  async click(onCover: WallPoint | null, onWall: WallPoint | null): Promise<void> {
    const nameAt = async (point: WallPoint | null, plate: 'wall' | 'cover'): Promise<string | undefined> =>
      point ? this.session.electrodeAt(...this.inScene(point), plate) : undefined;
    const name = (await nameAt(onCover, 'cover')) ?? (await nameAt(onWall, 'wall'));
    if (name !== undefined) toggle(this.session, name);
  }

  /** Fits the picture on the plate in place of the pattern. Black takes the brush's angle, and white the wall's. */
  loadMask({ file, aspect }: MaskFile): void {
    const { low, high } = this.session.frame.plate;
    const { grid, dimension } = this.session.setting;
    const width = grid.cell * Math.min(high[0] - low[0], dimension === 3 ? (high[1] - low[1]) / aspect : Infinity);
    const center = snapped(this.inScene([(low[0] + high[0]) / 2, (low[1] + high[1]) / 2]), width);
    const image = { file, size: [width, width * aspect].map(rounded), center, black: this.angle };
    this.mark(({ angle }) => ({ ...NO_MARKS, image: { ...image, white: angle } }));
  }

  private mark(change: (wall: SceneSubstrate) => Marks): void {
    this.session.edit(changeWall((wall) => ({ ...wall, ...change(wall) })));
  }

  /** A point in an image of the cell stands for that in the cell. */
  private inScene(point: WallPoint): WallPoint {
    const { grid, cell } = this.session.setting;
    const [x, y] = point.map((cells, axis) => {
      const at = grid.origin[axis] + grid.cell * cells;
      const period = cell ? 2 * (cell.high[axis] - cell.low[axis]) : Infinity;
      if (!cell || period === Infinity) return at;
      const beyond = at - cell.low[axis];
      return cell.low[axis] + Math.abs(beyond - period * Math.round(beyond / period));
    });
    return [x, y];
  }

  private dropVolume(): number {
    const { size, dimension } = this.session.setting;
    const radius = size * slider('drop-size').valueAsNumber;
    return (dimension === 3 ? 2 / 3 : 1 / 2) * Math.PI * radius ** dimension;
  }

  private show(): void {
    const { setting } = this.session;
    element('playground', HTMLElement).dataset.tool = this.tool;
    element('hint', HTMLElement).textContent = HINTS[this.tool];
    label('brush-angle', `${this.angle}°`);
    label('brush-width', measure(setting.size * this.brush, setting, 1, 2));
    label('drop-size', measure(this.dropVolume(), setting, setting.dimension, 2));
  }
}
