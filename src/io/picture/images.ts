// Which images of a mirror cell a picture shows, and where they lie.

import type { Bounds } from '../../mesh/vector.js';
import { mirrorsReached } from '../../solid/virtual.js';
import { type Box, boxAround } from './box.js';

/** Along one axis, it takes x to shift + way·x. */
export interface Image {
  way: number;
  shift: number;
}

/** Along x, and along y. */
export type Images = [Image[], Image[]];

/** In order along each axis. Of an even number, the middle is a mirror that the liquid reaches. */
export function imagesAround(liquid: Box, cell: Bounds | undefined, copies: readonly number[] = []): Images {
  const along = (c: number): Image[] => {
    const count = copies[c] ?? 1;
    if (!cell || count === 1) return [{ way: 1, shift: 0 }];
    const [low, high] = [cell.low[c], cell.high[c]];
    const nearerHigh = mirrorsReached(liquid, cell)[c] < 2 && high - liquid.high[c] < liquid.low[c] - low;
    const first = -Math.floor((count - Number(nearerHigh)) / 2);
    return Array.from({ length: count }, (_, i) => first + i).map((k) =>
      k % 2 ? { way: -1, shift: low + high + k * (high - low) } : { way: 1, shift: k * (high - low) },
    );
  };
  return [along(0), along(1)];
}

/** The part of a box that lies in the cell, out to each mirror beyond which an image is shown. */
export function partInCell({ low, high }: Box, cell: Bounds | undefined, images: Images): Box {
  if (!cell) return { low, high };
  const isShownBeyond = (c: number, side: number): boolean =>
    images[c]?.some(({ way, shift }) => side * (shift + ((way - 1) * (cell.low[c] + cell.high[c])) / 2) > 0);
  return {
    low: low.map((at, c) => (c < 2 && isShownBeyond(c, -1) ? cell.low[c] : Math.max(at, cell.low[c]))),
    high: high.map((at, c) => (c < 2 && isShownBeyond(c, 1) ? cell.high[c] : Math.min(at, cell.high[c]))),
  };
}

export function unfolded({ low, high }: Box, [alongX, alongY]: Images): Box {
  const corners = [low, high].flatMap(([x, y, z]) =>
    alongX.flatMap((a) => alongY.flatMap((b) => [a.shift + a.way * x, b.shift + b.way * y, z])),
  );
  return boxAround([corners]);
}
