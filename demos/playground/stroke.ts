// A stroke of the brush as patches of a scene. Unlike pixels, they lie over any pattern and stay exact in a file.

import { vec2 } from 'gl-matrix';
import type { ScenePatch } from 'sessile';

export type WallPoint = readonly [x: number, y: number];

/** Corners of each round end, less one. */
const END_SIDES = 8;
/** A path may be straightened by this part of the brush's width, which takes out a hand's tremor. */
const SLACK = 0.06;

/** Douglas and Peucker's simplification. */
function straighten(path: readonly WallPoint[], slack: number): WallPoint[] {
  const [first, last] = [path[0], path[path.length - 1]];
  const chord = vec2.sub([0, 0], last, first);
  const away = path.map((point) => {
    const along = vec2.dot(vec2.sub([0, 0], point, first), chord) / (vec2.sqrLen(chord) || 1);
    return vec2.dist(point, vec2.scaleAndAdd([0, 0], first, chord, Math.max(0, Math.min(1, along))));
  });
  const far = away.indexOf(Math.max(...away));
  if (away[far] <= slack) return [first, last];
  return [...straighten(path.slice(0, far + 1), slack).slice(0, -1), ...straighten(path.slice(far), slack)];
}

/** The outline of a disc that is swept from one point to another. */
export function capsule(from: WallPoint, to: WallPoint, width: number): WallPoint[] {
  const heading = Math.atan2(to[1] - from[1], to[0] - from[0]);
  return [to, from].flatMap(([x, y], end) =>
    Array.from({ length: END_SIDES + 1 }, (_, i): WallPoint => {
      const turn = heading + Math.PI * (end - 0.5 + i / END_SIDES);
      return [x + (width / 2) * Math.cos(turn), y + (width / 2) * Math.sin(turn)];
    }),
  );
}

/** Rounds to a thousandth of a length or better, however far from the origin. */
export function snapped(point: readonly number[], length: number): number[] {
  const step = 10 ** Math.floor(Math.log10(length) - 3);
  return point.map((value) => Number((step * Math.round(value / step)).toPrecision(14)));
}

export function strokePatches(
  path: readonly WallPoint[],
  width: number,
  angle: number,
  dimension: 2 | 3,
): ScenePatch[] {
  if (dimension === 2) {
    const [low, high] = [Math.min, Math.max].map((extreme) => extreme(...path.map(([x]) => x)));
    const [center, span] = snapped([(low + high) / 2, high - low + width], width);
    return [{ shape: 'stripe', axis: 'x', center, width: span, angle }];
  }
  const corners = straighten(path, SLACK * width);
  return corners.slice(1).map((to, i): ScenePatch => {
    if (vec2.dist(corners[i], to) > SLACK * width) {
      return { shape: 'polygon', points: capsule(corners[i], to, width).map((point) => snapped(point, width)), angle };
    }
    return { shape: 'disc', center: snapped(to, width), radius: snapped([width / 2], width)[0], angle };
  });
}
