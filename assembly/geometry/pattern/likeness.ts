// Whether a pattern stays the same under a motion of the wall.

import { List } from '../list';
import { Reals } from '../memory';
import { Painting } from './painting';
import { cosineOn, follow, layerAt, View } from './views';

/** A line along an edge has thousands of places, and an even choice of them shows any difference. */
const MOST_PLACES = 400;

function cosineAt(nearby: View, whole: View, x: f64, y: f64, spare: f64): f64 {
  return cosineOn(layerAt(follow(nearby, whole, x, y, 0, spare), x, y), x, y);
}

/**
 * Compares cos θ at p + shift and at origin + map·(p − origin) − shift, for the (x, y) of `places`. `motion` holds the
 * map by rows, the origin and the shift. Neighbouring places are much nearer than `apart`.
 */
export function isAlikeUnder(painting: Painting, places: List, motion: Reals, apart: f64, within: f64): bool {
  const stride = 2 * ((places.count + 2 * MOST_PLACES - 1) / (2 * MOST_PLACES)), x0 = motion[4], y0 = motion[5];
  for (let i = 0; i < places.count; i += stride) {
    const x = places.values[i] - x0, y = places.values[i + 1] - y0;
    const here = cosineAt(painting.nearby, painting.whole, x0 + x + motion[6], y0 + y + motion[7], apart);
    const toX = x0 + motion[0] * x + motion[1] * y - motion[6], toY = y0 + motion[2] * x + motion[3] * y - motion[7];
    if (abs(here - cosineAt(painting.probed, painting.whole, toX, toY, apart)) > within) return false;
  }
  return true;
}
