// Shaded triangles without a GPU, for a view with no perspective: the solids, the liquid over them, and then glass.

import { vec3 } from 'gl-matrix';
import type { VertexBuffers } from 'sessile';
import { STRIDE } from '../solver/buffers.js';
import type { SolidBuffers } from '../solver/solids.js';
import type { Camera } from './camera.js';
import type { Subject } from './subject.js';

/** Pixels to a CSS pixel. More than one smooths the edges. */
const DENSITY = 1.5;
/** As in lit.wgsl. */
const TO_LAMP: vec3 = [-0.55, 0.2, 0.81];
const WATER = { deep: [12, 70, 170], lit: [96, 184, 250], alpha: 215, sheerAlpha: 125 };
/** In depth, which runs from 0 to 1. Glass lies on the liquid that wets it, and must be in front. */
const GLASS_LEAD = 2e-4;

/** RGBA for each vertex. Where the alpha is 0, the first is a brightness, and the next two a texel of the wall's picture. */
type Tints = Float32Array;

function solidTints({ vertices, colours }: SolidBuffers, { wall, plate }: Subject): Tints {
  const tints = Float32Array.from(colours);
  const texels = [wall?.width ?? 0, wall?.height ?? 0];
  for (let i = 0, at = 0; i < tints.length; i += 4, at += STRIDE) {
    const facing = vec3.dot(vertices.subarray(at + 3), TO_LAMP);
    const light = 0.76 + 0.28 * (colours[i + 3] % 255 > 0 ? Math.abs(facing) : facing);
    for (let c = 0; c < 3; c++) tints[i + c] *= light;
    if (colours[i + 3] > 0) continue;
    tints[i] = light;
    for (const axis of [0, 1])
      tints[i + 1 + axis] =
        (texels[axis] * (vertices[at + axis] - plate.low[axis])) / (plate.high[axis] - plate.low[axis]);
  }
  return tints;
}

function liquidTints({ liquid: { vertices }, sheer }: Subject, { matrix }: Camera): Tints {
  const toEye = vec3.normalize([0, 0, 0], [-matrix[2], -matrix[6], -matrix[10]]);
  const halfway = vec3.normalize([0, 0, 0], vec3.add([0, 0, 0], toEye, TO_LAMP));
  const tints = new Float32Array((4 * vertices.length) / STRIDE);
  for (let i = 0, at = 3; i < tints.length; i += 4, at += STRIDE) {
    const normal = vertices.subarray(at, at + 3);
    const facing = vec3.dot(normal, toEye);
    const side = Math.sign(facing);
    const light = Math.sqrt(side * facing) * (0.6 + 0.4 * side * vec3.dot(normal, TO_LAMP));
    const glint = 0.6 * Math.max(0, side * vec3.dot(normal, halfway)) ** 60;
    for (let c = 0; c < 3; c++) {
      const body = WATER.deep[c] + light * (WATER.lit[c] - WATER.deep[c]);
      tints[i + c] = body + glint * (255 - body);
    }
    tints[i + 3] = sheer ? WATER.sheerAlpha : WATER.alpha;
  }
  return tints;
}

export class Raster {
  private readonly layer = document.createElement('canvas');
  private image = new ImageData(1, 1);
  private depths = new Float32Array(1);

  /** Over what the pen has drawn. */
  draw(pen: CanvasRenderingContext2D, subject: Subject, camera: Camera): void {
    const [width, height] = [camera.width, camera.height].map((side) => Math.ceil(DENSITY * side));
    if (width !== this.image.width || height !== this.image.height) {
      Object.assign(this.layer, { width, height });
      [this.image, this.depths] = [new ImageData(width, height), new Float32Array(width * height)];
    }
    this.depths.fill(Infinity);
    const lay = (mesh: VertexBuffers, tints: Tints, lead = 0, piled = false): void => {
      if (mesh.indices.length === 0) return;
      this.image.data.fill(0);
      this.fill(mesh.indices, this.projected(mesh.vertices, camera, lead), tints, subject, piled);
      this.layer.getContext('2d')?.putImageData(this.image, 0, 0);
      pen.drawImage(this.layer, 0, 0, camera.width, camera.height);
    };
    const { solids, liquid } = subject;
    const tints = solids && solidTints(solids, subject);
    if (tints) lay({ ...solids, indices: solids.indices.subarray(0, solids.firstClear) }, tints);
    lay(liquid, liquidTints(subject, camera), 0, subject.sheer);
    if (tints) lay({ ...solids, indices: solids.indices.subarray(solids.firstClear) }, tints, GLASS_LEAD);
  }

  /** Column, row and depth of each vertex. */
  private projected(vertices: Float32Array, { matrix }: Camera, lead: number): Float32Array {
    const { width, height } = this.image;
    const seen = new Float32Array(vertices.length / 2);
    const point: vec3 = [0, 0, 0];
    for (let i = 0; i < seen.length; i += 3) {
      vec3.transformMat4(point, vertices.subarray(2 * i, 2 * i + 3), matrix);
      seen[i] = ((1 + point[0]) * width - 1) / 2;
      seen[i + 1] = ((1 - point[1]) * height - 1) / 2;
      seen[i + 2] = point[2] - lead;
    }
    return seen;
  }

  /** The nearest facet shows, or if they are `piled` all that face the eye. */
  private fill(indices: Uint32Array, seen: Float32Array, tints: Tints, { wall }: Subject, piled: boolean): void {
    const { width, height, data } = this.image;
    const { depths } = this;
    for (let t = 0; t < indices.length; t += 3) {
      const [a, b, c] = [indices[t], indices[t + 1], indices[t + 2]];
      const [x, y] = [seen[3 * a], seen[3 * a + 1]];
      const [bx, by, cx, cy] = [seen[3 * b] - x, seen[3 * b + 1] - y, seen[3 * c] - x, seen[3 * c + 1] - y];
      const area = bx * cy - by * cx;
      if (piled && area > 0) continue;
      const [left, right] = [
        Math.max(0, Math.ceil(x + Math.min(0, bx, cx))),
        Math.min(width - 1, x + Math.max(0, bx, cx)),
      ];
      const [top, bottom] = [
        Math.max(0, Math.ceil(y + Math.min(0, by, cy))),
        Math.min(height - 1, y + Math.max(0, by, cy)),
      ];
      const picture = tints[4 * a + 3] === 0 ? wall : null;
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) {
          const u = ((column - x) * cy - (row - y) * cx) / area;
          const v = (bx * (row - y) - by * (column - x)) / area;
          const w = 1 - u - v;
          const pixel = row * width + column;
          const depth = w * seen[3 * a + 2] + u * seen[3 * b + 2] + v * seen[3 * c + 2];
          if (!(Math.min(u, v, w) > -1e-6 && depth < depths[pixel])) continue;
          if (!piled) depths[pixel] = depth;
          const first = w * tints[4 * a] + u * tints[4 * b] + v * tints[4 * c];
          const second = w * tints[4 * a + 1] + u * tints[4 * b + 1] + v * tints[4 * c + 1];
          const third = w * tints[4 * a + 2] + u * tints[4 * b + 2] + v * tints[4 * c + 2];
          const [at, alpha] = [4 * pixel, tints[4 * a + 3]];
          if (picture) {
            const texel = 4 * (within(third, picture.height) * picture.width + within(second, picture.width));
            for (let k = 0; k < 3; k++) data[at + k] = first * picture.data[texel + k];
            data[at + 3] = 255;
            continue;
          }
          const under = piled ? data[at + 3] : 0;
          const share = under > 0 ? alpha / (alpha + under) : 1;
          data[at] += share * (first - data[at]);
          data[at + 1] += share * (second - data[at + 1]);
          data[at + 2] += share * (third - data[at + 2]);
          data[at + 3] = under + alpha * (1 - under / 255);
        }
      }
    }
  }
}

const within = (at: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(at)));
