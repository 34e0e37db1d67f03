// Mouse, touch and keys on the picture, and the ring and the stroke that show where they act.

import { colourAt, cssColour } from '../../../src/io/picture/colour.js';
import { WALL_COLOURS } from '../../../src/io/picture/wall-map.js';
import { element } from '../../page.js';
import { capsule, type WallPoint } from '../stroke.js';
import { showCoverElectrodes } from './cover-electrodes.js';
import { thicknessOf } from './subject.js';
import type { Viewport } from './viewport.js';

export type Tool = 'orbit' | 'paint' | 'drop';

/** The tool in use. Lengths are in cells of the grid. */
export interface Hand {
  readonly tool: Tool;
  readonly width: number;
  /** The brush's Young angle. */
  readonly angle: number;
  paint(path: readonly WallPoint[]): void;
  drop(point: WallPoint): void;
  /** With no tool that marks the wall. The cover is in front. */
  click(onCover: WallPoint | null, onWall: WallPoint | null): unknown;
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Record<string, number> = { '+': 1.2, '=': 1.2, '-': 1 / 1.2 };
const ARROW_PIXELS = 16;
/** A pointer that travels less than this has clicked. */
const CLICK_PIXELS = 6;
const ZOOM_PER_WHEEL_PIXEL = 0.0015;

export class Gestures {
  hand: Hand | undefined;
  private readonly pointers = new Map<number, [number, number]>();
  private cursor: WallPoint | null = null;
  private onCover: WallPoint | null = null;
  private path: WallPoint[] | undefined;
  private travelled = 0;

  constructor(private readonly viewport: Viewport) {
    const { holder, camera } = viewport;
    holder.onpointerdown = (event) => this.press(event);
    holder.onpointermove = (event) => this.move(event);
    holder.onpointerup = holder.onpointercancel = (event) => this.release(event);
    holder.onpointerleave = holder.onblur = () => this.pointers.size === 0 && this.abandon();
    holder.onkeydown = (event) => this.key(event);
    holder.oncontextmenu = (event) => event.preventDefault();
    const wheel = (event: WheelEvent): void => {
      event.preventDefault();
      camera.zoom(Math.exp(-ZOOM_PER_WHEEL_PIXEL * event.deltaY));
      viewport.redraw();
    };
    holder.addEventListener('wheel', wheel, { passive: false });
    viewport.onDraw = () => {
      this.showMarks();
      showCoverElectrodes(viewport);
    };
  }

  private pixelOf({ clientX, clientY }: PointerEvent): [number, number] {
    const { left, top } = this.viewport.holder.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  private press(event: PointerEvent): void {
    this.viewport.holder.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.pixelOf(event));
    // A second finger, or another button, is for the camera.
    const acts = this.pointers.size === 1 && event.button === 0 && !event.shiftKey;
    this.travelled = acts ? 0 : Infinity;
    this.path = acts && this.hand?.tool === 'paint' ? [] : undefined;
    this.pointAt(this.pixelOf(event));
  }

  private move(event: PointerEvent): void {
    const { camera } = this.viewport;
    const [now, before] = [this.pixelOf(event), this.pointers.get(event.pointerId)];
    this.pointAt(now);
    if (!before) return;
    this.pointers.set(event.pointerId, now);
    const [right, down] = [now[0] - before[0], now[1] - before[1]];
    this.travelled += Math.hypot(right, down);
    if (this.path || this.travelled < CLICK_PIXELS) return;
    const other = [...this.pointers.values()].find((pixel) => pixel !== now);
    if (other) {
      const gap = ([x, y]: number[]): number => Math.hypot(x - other[0], y - other[1]) || 1;
      camera.zoom(gap(now) / gap(before));
      camera.pan(right / 2, down / 2);
    } else if (event.shiftKey) camera.pan(right, down);
    else camera.turn(right, down);
    this.viewport.redraw();
  }

  private release(event: PointerEvent): void {
    if (!this.pointers.delete(event.pointerId)) return;
    if (event.type === 'pointercancel') this.abandon();
    else if (this.path || this.travelled < CLICK_PIXELS) this.act();
  }

  private key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { camera } = this.viewport;
    const tool = this.hand?.tool ?? 'orbit';
    const [right, down] = (ARROWS[event.key] ?? [0, 0]).map((sign) => sign * ARROW_PIXELS);
    const here = (): number[] => (this.cursor ? camera.pixelOf(...this.cursor) : [camera.width / 2, camera.height / 2]);
    if (event.key in ZOOM_KEYS) camera.zoom(ZOOM_KEYS[event.key]);
    else if (event.key === 'Escape') this.abandon();
    else if (event.key in ARROWS) {
      if (event.shiftKey) camera.pan(right, down);
      else if (tool === 'orbit') camera.turn(right, down);
      else this.pointAt([here()[0] + right, here()[1] + down]);
    } else if ((event.key === 'Enter' || event.key === ' ') && tool !== 'orbit') {
      const starts = tool === 'paint' && !this.path;
      if (starts) this.path = [];
      this.pointAt(here());
      if (!starts) this.act();
    } else return;
    event.preventDefault();
    this.viewport.redraw();
  }

  /** Off the plate there is no cursor, and a stroke keeps to the plate's edge. */
  private pointAt([right, down]: number[]): void {
    const { camera, subject } = this.viewport;
    const point = subject && camera.wallAt(right, down);
    if (point) {
      const [x, y] = point.map((value, axis) =>
        Math.max(subject.plate.low[axis], Math.min(subject.plate.high[axis], value)),
      );
      const held = this.path?.length || (x === point[0] && y === point[1]);
      this.cursor = held ? [x, y] : null;
    } else this.cursor = null;
    const above = subject?.cover && camera.wallAt(right, down, subject.cover.height);
    const shown = above?.every(
      (at, axis) => subject && at >= subject.plate.low[axis] && at <= subject.plate.high[axis],
    );
    this.onCover = above && shown ? above : null;
    if (this.cursor) this.path?.push(this.cursor);
    this.showMarks();
  }

  private act(): void {
    if (this.path?.length) this.hand?.paint(this.path);
    else if (this.hand?.tool === 'drop' && this.cursor) this.hand.drop(this.cursor);
    else if (this.hand?.tool === 'orbit') this.hand.click(this.onCover, this.cursor);
    this.path = undefined;
    this.showMarks();
  }

  private abandon(): void {
    this.cursor = null;
    this.path = undefined;
    this.showMarks();
  }

  private showMarks(): void {
    const { hand, cursor, path = [] } = this;
    const stroke = element('stroke', SVGPathElement);
    stroke.setAttribute('d', path.map((point, i) => this.outline(path[i - 1] ?? point, point)).join(''));
    const shade = (1 - Math.cos(((hand?.angle ?? 0) * Math.PI) / 180)) / 2;
    stroke.setAttribute('fill', cssColour(colourAt(WALL_COLOURS, shade)));
    const ring = cursor && hand?.tool !== 'orbit' ? this.outline(cursor, cursor) : '';
    element('ring', SVGPathElement).setAttribute('d', ring);
  }

  /** In 2D the wall is seen edge on, so the mark is drawn on the slab's face. */
  private outline(from: WallPoint, to: WallPoint): string {
    const { camera, subject } = this.viewport;
    if (!subject || !this.hand) return '';
    const { width } = this.hand;
    const [left, right] = [Math.min(from[0], to[0]) - width / 2, Math.max(from[0], to[0]) + width / 2];
    const pixels =
      subject.dimension === 3
        ? capsule(from, to, width).map(([x, y]) => camera.pixelOf(x, y))
        : [left, right, right, left].map((x, i) => camera.pixelOf(x, 0, i < 2 ? 0 : -thicknessOf(subject.plate)));
    return `M${pixels.join('L')}Z`;
  }
}
