// Flat panels, each with one unknown: a charge on the liquid, or a double layer's strength on a solid.

/**
 * A panel is four corners, of which a triangle repeats its third; then its target, where its equation holds; and on
 * the liquid, its two elements, which may be the same. Its length is whole triples.
 */
export const PANEL = { target: 12, elements: 15, length: 18 };

export class Panels {
  values = new Float64Array(256 * PANEL.length);
  count = 0;

  /** Returns the new panel's offset in `values`, which may be a new array. */
  add(): number {
    if (PANEL.length * (this.count + 1) > this.values.length) {
      const roomier = new Float64Array(2 * this.values.length);
      roomier.set(this.values);
      this.values = roomier;
    }
    return PANEL.length * this.count++;
  }
}
