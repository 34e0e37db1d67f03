// The liquid's surfaces in few bytes, for a link. Contact lines stay exact, since they lie on solids and on the edges of
// patterns. The other nodes of a 3D surface are rounded, and stored as their distance from a guess.

import type { State } from 'sessile';

type SavedDrop = State['drops'][number];
type Shape = Pick<SavedDrop, 'points' | 'elements'>;

/** What the bytes leave out. `step` is that of the rounding. */
export type Header = Omit<SavedDrop, keyof Shape> & { elementCount: number; step: number };

/** Steps of the rounding in the shortest edge of a mesh. */
const STEPS_PER_EDGE = 128;
const CORNERS = [0, 1, 2];

export class Writer {
  readonly bytes: number[] = [];

  /** Seven bits to a byte, with the sign in the lowest. */
  integer(value: number): void {
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.bytes.push(128 + (rest % 128));
    this.bytes.push(rest);
  }

  double(value: number): void {
    this.bytes.push(...new Uint8Array(Float64Array.of(value).buffer));
  }
}

/** Throws a RangeError past the end. */
export class Reader {
  private at = 0;

  constructor(private readonly view: DataView) {}

  integer(): number {
    let folded = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      byte = this.view.getUint8(this.at++);
      folded += weight * (byte % 128);
    }
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  }

  double(): number {
    this.at += 8;
    return this.view.getFloat64(this.at - 8, true);
  }
}

interface Layout {
  elements: number[];
  /** For each node, the two earlier ones midway between which it is guessed to lie. */
  guides: [number, number][];
  onRim: Set<number>;
}

/** Quadratic triangles from their corners, which are numbered as they first appear. */
function layoutOf(corners: readonly number[]): Layout {
  const guides: Layout['guides'] = [];
  corners.forEach((corner, i) => {
    const neighbour = corners[i % 3 > 0 ? i - 1 : i + 1];
    const guide = neighbour < corner ? neighbour : corner - 1;
    guides[corner] ??= [guide, guide];
  });
  const elements: number[] = [];
  const open = new Map<string, number>();
  for (let i = 0; i < corners.length; i += 3) {
    const middles = CORNERS.map((side) => {
      const [a, b] = [corners[i + side], corners[i + ((side + 1) % 3)]];
      const middle = open.get(`${b} ${a}`) ?? guides.push([a, b]) - 1;
      if (!open.delete(`${b} ${a}`)) open.set(`${a} ${b}`, middle);
      return middle;
    });
    elements.push(...corners.slice(i, i + 3), ...middles);
  }
  return { elements, guides, onRim: new Set([...open.values()].flatMap((middle) => [middle, ...guides[middle]])) };
}

/** `coordinate` is given its index and its guess, which is undefined on the rim. */
function pointsOf({ guides, onRim }: Layout, coordinate: (index: number, guess?: number) => number): number[] {
  const points: number[] = [];
  guides.forEach(([a, b], node) => {
    for (const axis of CORNERS) {
      const guess = node === 0 ? 0 : (points[3 * a + axis] + points[3 * b + axis]) / 2;
      points.push(coordinate(3 * node + axis, onRim.has(node) ? undefined : guess));
    }
  });
  return points;
}

export function pack({ points, elements, ...drop }: SavedDrop, out: Writer): Header {
  const elementCount = elements.length / drop.nodesPerElement;
  const numbers = new Map<number, number>();
  const write = (node: number): number => {
    const number = numbers.get(node) ?? numbers.size;
    out.integer(numbers.size - number);
    numbers.set(node, number);
    return number;
  };
  if (drop.dimension === 2) {
    for (const node of elements) write(node);
    for (const node of numbers.keys()) for (const axis of [0, 2]) out.double(points[3 * node + axis]);
    return { ...drop, elementCount, step: 0 };
  }
  const layout = layoutOf(elements.filter((_, i) => i % 6 < 3).map(write));
  const wanted: number[] = [];
  layout.elements.forEach((node, i) => {
    for (const axis of CORNERS) wanted[3 * node + axis] = points[3 * elements[i] + axis];
  });
  const shortest = layout.guides
    .slice(numbers.size)
    .reduce(
      (least, [a, b]) => Math.min(least, Math.hypot(...CORNERS.map((c) => wanted[3 * a + c] - wanted[3 * b + c]))),
      Infinity,
    );
  const step = 2 ** Math.floor(Math.log2(shortest / STEPS_PER_EDGE));
  pointsOf(layout, (index, guess) => {
    if (guess === undefined) {
      out.double(wanted[index]);
      return wanted[index];
    }
    const steps = Math.round((wanted[index] - guess) / step);
    out.integer(steps);
    return guess + steps * step;
  });
  return { ...drop, elementCount, step };
}

export function unpack({ elementCount, step, ...drop }: Header, from: Reader): SavedDrop {
  const nodes: number[] = [];
  let count = 0;
  while (nodes.length < elementCount * (drop.dimension === 2 ? drop.nodesPerElement : 3)) {
    const back = from.integer();
    nodes.push(back === 0 ? count++ : count - back);
  }
  if (drop.dimension === 2) {
    const points = Array.from({ length: 3 * count }, (_, i) => (i % 3 === 1 ? 0 : from.double()));
    return { ...drop, points, elements: nodes };
  }
  const layout = layoutOf(nodes);
  const points = pointsOf(layout, (_, guess) => (guess === undefined ? from.double() : guess + from.integer() * step));
  return { ...drop, points, elements: layout.elements };
}
