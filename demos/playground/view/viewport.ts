// The picture on the page: draws the latest frame when it can, with WebGPU if there is any.

import { messageOf } from '../../page.js';
import type { Frame, Setting } from '../solver/frame.js';
import { Camera } from './camera.js';
import { FlatView } from './flat-view.js';
import { LitView } from './lit-view.js';
import type { Subject, View } from './subject.js';

/** Device pixels to a CSS pixel. More would cost a phone much and show little. */
const MOST_DENSITY = 2;
/** A drawing that takes longer, in milliseconds, is done in software, on the cores that the solver needs. */
const SLOW_DRAWING = 50;
/** The solver's frames then wait for this many times as long. The visitor's own moves do not. */
const REST = 3;

export class Viewport {
  readonly camera = new Camera();
  subject: Subject | undefined;
  /** Called after each drawing. */
  onDraw: (() => void) | undefined;
  private readonly flat = new FlatView();
  private lit: LitView | undefined;
  private setting: Setting | undefined;
  private stale = false;
  private drawing = false;
  private restUntil = 0;
  private timer: number | undefined;

  private constructor(readonly holder: HTMLElement) {
    new ResizeObserver(() => this.redraw()).observe(holder);
  }

  /** `onFallback` is told why WebGPU is not, or no longer, used. */
  static async open(holder: HTMLElement, onFallback: (notice: string) => void): Promise<Viewport> {
    const viewport = new Viewport(holder);
    try {
      viewport.lit = await LitView.open(() => {
        viewport.lit = undefined;
        viewport.redraw();
        onFallback('The WebGPU device was lost, so the picture is plainer.');
      });
    } catch (error) {
      onFallback(`${messageOf(error)} The solver runs on the CPU, and the picture is plainer.`);
    }
    return viewport;
  }

  begin(setting: Setting): void {
    this.setting = setting;
    this.subject = undefined;
    this.camera.reset(setting);
  }

  show({ liquid, sheer, plate, wall, solids, cover, gap, voltages, gravity, end }: Frame): void {
    if (!this.setting) return;
    const { dimension, size, grid } = this.setting;
    this.subject = {
      dimension,
      size: size / grid.cell,
      liquid,
      sheer,
      plate,
      wall: wall ?? this.subject?.wall ?? null,
      solids: solids ?? this.subject?.solids ?? null,
      cover:
        gap === undefined
          ? null
          : { height: gap / grid.cell, electrodes: cover ?? this.subject?.cover?.electrodes ?? [], voltages },
    };
    this.camera.follow(plate, gravity?.tilt ?? 0, sheer || this.subject.solids !== null);
    clearTimeout(this.timer);
    if (end || wall || solids || (!this.drawing && performance.now() >= this.restUntil)) this.redraw();
    else
      this.timer = window.setTimeout(() => this.redraw(), Math.max(SLOW_DRAWING, this.restUntil - performance.now()));
  }

  redraw(): void {
    this.stale = true;
    if (this.drawing) return;
    this.drawing = true;
    this.holder.ariaBusy = 'true';
    requestAnimationFrame(async () => {
      this.stale = false;
      const start = performance.now();
      await this.draw();
      const taken = performance.now() - start;
      this.restUntil = taken > SLOW_DRAWING ? performance.now() + REST * taken : 0;
      this.drawing = false;
      if (this.stale) this.redraw();
      else this.holder.ariaBusy = 'false';
    });
  }

  /** A PNG with a clear background. A WebGPU canvas can be read only in the task that drew it. */
  picture(): Promise<Blob> {
    void this.draw();
    return new Promise((resolve, reject) => {
      this.view.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('There is no picture yet.'))));
    });
  }

  private get view(): View {
    return (this.subject?.dimension === 3 && this.lit) || this.flat;
  }

  private draw(): Promise<unknown> | undefined {
    const { subject, camera, holder, view } = this;
    if (!subject || holder.clientHeight === 0) return undefined;
    const { canvas } = view;
    if (!canvas.isConnected) {
      holder.querySelector('canvas')?.remove();
      holder.prepend(canvas);
    }
    [camera.width, camera.height] = [holder.clientWidth, holder.clientHeight];
    const density = Math.min(MOST_DENSITY, devicePixelRatio);
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(density * side));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    camera.perspective = view !== this.flat;
    if (camera.update()) this.stale = true;
    this.onDraw?.();
    return view.draw(subject, camera);
  }
}
