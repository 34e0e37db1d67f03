// The box around many (x, y, z) triples.

/** The engine optimises a loop that is called often far sooner, and better, than one that is long. */
const STRETCH = 3 * 256;

/** `box` holds the least x, y and z, the greatest, and a sum that is not finite if any number is not. */
function widen(box: Float64Array, points: Float64Array, spans: Float64Array, weight: number, first: number): void {
  const end = Math.min(first + STRETCH, points.length);
  for (let c = 0; c < 3; c++) {
    let low = box[c];
    let high = box[3 + c];
    let sum = box[6];
    for (let i = first + c; i < end; i += 3) {
      const reach = weight * Math.abs(spans[i]);
      const value = points[i];
      if (value - reach < low) low = value - reach;
      if (value + reach > high) high = value + reach;
      sum += value + reach;
    }
    box[c] = low;
    box[3 + c] = high;
    box[6] = sum;
  }
}

export interface Enclosure {
  low: number[];
  high: number[];
  /** Whether all the numbers are. */
  finite: boolean;
}

/** With `spans`, of the lines point ± span. */
export function boxAround(points: Float64Array, spans?: Float64Array): Enclosure {
  const box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity, 0);
  for (let first = 0; first < points.length; first += STRETCH)
    widen(box, points, spans ?? points, spans ? 1 : 0, first);
  return { low: [box[0], box[1], box[2]], high: [box[3], box[4], box[5]], finite: Number.isFinite(box[6]) };
}
