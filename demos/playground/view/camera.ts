// An orbit camera about the plate, in the wall's own coordinates: on a slope it is the camera that leans.

import { mat4, vec3 } from 'gl-matrix';
import { HOME, type Setting } from '../solver/frame.js';
import type { Box } from '../solver/plate.js';
import type { WallPoint } from '../stroke.js';

const FIELD_OF_VIEW = 0.42;
const [LOWEST, HIGHEST] = [0.04, Math.PI / 2];
const [LEAST_ZOOM, MOST_ZOOM] = [0.4, 40];
/** The part of the way to a new plate or tilt that one frame covers. */
const EASING = 0.25;

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

export class Camera {
  /** From the wall's coordinates to clip space. */
  readonly matrix = mat4.create();
  readonly eye = vec3.create();
  /** Of the viewport, in CSS pixels. */
  width = 1;
  height = 1;
  perspective = true;
  private section = false;
  private filled = false;
  private azimuth = 0;
  private elevation = 0;
  private home = 0;
  private magnification = 1;
  private shift = [0, 0];
  /** The plate's low and high corners, then the tilt in radians: as shown, and as they should become. */
  private shown: number[] = [];
  private wanted: number[] = [];

  /** A 2D scene is seen from the side alone. */
  reset({ dimension, elevation }: Setting): void {
    this.section = dimension === 2;
    [this.azimuth, this.elevation] = this.section ? [0, 0] : [HOME.azimuth, elevation];
    this.home = elevation;
    this.magnification = 1;
    this.shift = [0, 0];
    this.shown = [];
  }

  /** Shaped solids may fill the whole box, where liquid alone stays near its middle. */
  follow({ low, high }: Box, tilt: number, filled = false): void {
    this.filled = filled;
    this.wanted = [...low, ...high, (tilt * Math.PI) / 180];
    if (this.shown.length === 0) this.shown = this.wanted;
  }

  /** By pixels of dragging. */
  turn(right: number, down: number): void {
    if (this.section) this.pan(right, down);
    else {
      this.azimuth -= (4 * right) / this.height;
      this.elevation = clamp(this.elevation + (4 * Math.sign(this.side) * down) / this.height, LOWEST, HIGHEST);
    }
  }

  pan(right: number, down: number): void {
    const perPixel = (2 * this.halfHeight()) / this.height;
    this.shift = [this.shift[0] + right * perPixel, this.shift[1] - down * perPixel];
  }

  zoom(factor: number): void {
    this.magnification = clamp(this.magnification * factor, LEAST_ZOOM, MOST_ZOOM);
  }

  /** Sets `matrix` and `eye`, and tells whether the camera is still on its way. */
  update(): boolean {
    const eased = this.shown.map((value, i) => value + EASING * (this.wanted[i] - value));
    const moving = eased.some((value, i) => Math.abs(value - this.wanted[i]) > 2e-3);
    this.shown = moving ? eased : this.wanted;
    const [x0, y0, z0, x1, y1, z1, tilt] = this.shown;
    const half = this.halfHeight();
    const aspect = this.width / this.height;
    // Zoom narrows the lens, so the eye never enters the liquid.
    const distance = (half * this.magnification) / Math.tan(FIELD_OF_VIEW / 2);
    const [near, far] = [distance / 8, 3 * distance];
    const view = mat4.fromTranslation(mat4.create(), [this.shift[0], this.shift[1], -distance]);
    mat4.rotateX(view, view, this.side * this.elevation - Math.PI / 2);
    mat4.rotateZ(view, view, -this.azimuth);
    mat4.rotateY(view, view, tilt);
    const rise = z0 !== 0 ? 0.5 : this.section ? 0.42 : -0.14;
    mat4.translate(view, view, [-(x0 + x1) / 2, -(y0 + y1) / 2, -z0 - rise * (z1 - z0)]);
    if (this.perspective) mat4.perspectiveZO(this.matrix, 2 * Math.atan(half / distance), aspect, near, far);
    else mat4.orthoZO(this.matrix, -half * aspect, half * aspect, -half, half, near, far);
    mat4.multiply(this.matrix, this.matrix, view);
    mat4.getTranslation(this.eye, mat4.invert(view, view) ?? view);
    return moving;
  }

  pixelOf(x: number, y: number, z = 0): [right: number, down: number] {
    const [u, v] = vec3.transformMat4([0, 0, 0], [x, y, z], this.matrix);
    return [((1 + u) * this.width) / 2, ((1 - v) * this.height) / 2];
  }

  /**
   * The point of the wall under a pixel, or of a cover at that height; null for the sky. In 2D it is the point of the
   * wall below the pixel, or of the cover if that is the nearer.
   */
  wallAt(right: number, down: number, height = 0): WallPoint | null {
    const inverse = mat4.invert(mat4.create(), this.matrix);
    if (!inverse) return null;
    const [u, v] = [(2 * right) / this.width - 1, 1 - (2 * down) / this.height];
    const [near, far] = [0, 1].map((depth) => vec3.transformMat4([0, 0, 0], [u, v, depth], inverse));
    if (this.section) return height > 0 && near[2] < height / 2 ? null : [near[0], 0];
    const along = (near[2] - height) / (near[2] - far[2]);
    if (!(along > 0 && along < 1)) return null;
    const [x, y] = vec3.lerp(near, near, far, along);
    return [x, y];
  }

  /** 1 from above. As a wall turns into a ceiling the eye sinks, to −1. */
  private get side(): number {
    return Math.min(1, 1 + 2 * Math.cos(this.shown[6]));
  }

  /** Half of what the viewport's height takes in at the plate's centre. */
  private halfHeight(): number {
    const [x, y, z] = [0, 1, 2].map((axis) => (this.shown[axis + 3] - this.shown[axis]) / 2);
    const across = this.section ? 1.06 * x : 1.02 * Math.hypot(x, y);
    const lean = Math.abs(Math.sin(this.shown[6])) * x;
    const box = 1.22 * (across * Math.sin(this.home) + z * Math.cos(this.home));
    const oblique = this.filled
      ? box + 0.8 * lean
      : Math.max(0.68 * across + 0.8 * lean, (this.shown[2] === 0 ? 2 : 1.3) * z);
    const up = this.section ? (this.shown[2] === 0 ? 1.4 : 1.25) * z + lean : oblique;
    return Math.max(up, (across * this.height) / this.width) / this.magnification;
  }
}
