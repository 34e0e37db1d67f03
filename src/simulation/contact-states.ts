// What the contact line does at each node, from where its measured angle lies in the interval that could hold it.

import type { Surface } from '../mesh/surface.js';
import { plus, tripleAt } from '../mesh/triple.js';
import { angleOfCosine } from '../numerics/degrees.js';
import { cosineOn } from '../solid/coating.js';
import type { Solid } from '../solid/solid.js';
import { tracksOf } from '../solid/tracks.js';
import type { ContactState } from '../solve/outcome.js';

/** In units of the drop's size: a pattern's edge this near the line is under it. */
const BESIDE = 2e-3;
/** Degrees. An angle is measured to about this, so one this near an end of its interval is at that end. */
const MEASURED_TO = 1;

/** By node. Null where nothing could hold the line anywhere. */
export function contactStatesOf(
  surface: Surface,
  angles: Float64Array,
  solid: Solid,
  size: number,
): Map<number, ContactState> | null {
  const states = new Map<number, ContactState>();
  const { points } = surface;
  for (const tracks of tracksOf(surface, solid, size)) {
    const { node, faces, direction, onEdge } = tracks[0];
    const coating = faces.find(({ virtual }) => !virtual)?.coating;
    if (!coating) continue;
    const at = tripleAt(points, node);
    const most = angleOfCosine(cosineOn(coating, 'advancing', plus(at, direction, BESIDE * size)));
    const least = angleOfCosine(cosineOn(coating, 'receding', plus(at, direction, -BESIDE * size)));
    const margin = Math.min(MEASURED_TO, (most - least) / 4);
    if (onEdge && faces.length === 1) states.set(node, 'held');
    else if (most - least < MEASURED_TO) states.set(node, 'free');
    else
      states.set(
        node,
        angles[node] > most - margin ? 'advancing' : angles[node] < least + margin ? 'receding' : 'held',
      );
  }
  return [...states.values()].some((state) => state !== 'free') ? states : null;
}
