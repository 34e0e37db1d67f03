// The `Plan` and its `Task`s of shaders/surface/common.wgsl, where each field is described.

/** As in the shaders. */
export const THREADS = 64;
export const CELL_BITS = 19;

export const groupsFor = (count: number): number => Math.ceil(count / THREADS);

/** Each field's first word. Whole numbers are taken modulo 2³². */
const WHOLE = {
  groups: 0,
  findings: 3,
  origin: 4,
  nodes: 8,
  moved: 9,
  work: 10,
  nodeCount: 11,
  elements: 12,
  elementCount: 13,
  rim: 14,
  rimCount: 15,
  samples: 23,
  even: 30,
  balls: 31,
  corner: 32,
  grid: 35,
  limit: 36,
  bins: 39,
  blocks: 40,
  columns: 43,
  core: 44,
} as const;
const REAL = { reach: 7, levels: 16, slope: 20, sizing: 24, blend: 28 } as const;
const TASK_WORDS = 48;
const HEADER = ['count', 'stride', 'rims', 'capacity', 'volumes', 'rimReport', 'elementGroups', 'cells'] as const;

export type Task = Partial<Record<keyof typeof WHOLE | keyof typeof REAL, number | readonly number[]>>;
export type Header = Partial<Record<Exclude<(typeof HEADER)[number], 'count'>, number>>;

export function planOf(header: Header, tasks: readonly Task[]): Int32Array<ArrayBuffer> {
  const words = new Int32Array(HEADER.length + TASK_WORDS * tasks.length);
  const reals = new Float32Array(words.buffer);
  words.set(HEADER.map((name) => (name === 'count' ? tasks.length : (header[name] ?? 0))));
  for (const [t, task] of tasks.entries()) {
    const first = HEADER.length + TASK_WORDS * t;
    for (const name in task) {
      const value = task[name as keyof Task] ?? 0;
      const isReal = name in REAL;
      const at = first + (isReal ? REAL[name as keyof typeof REAL] : WHOLE[name as keyof typeof WHOLE]);
      if (typeof value === 'number') (isReal ? reals : words)[at] = value;
      else (isReal ? reals : words).set(value, at);
    }
  }
  return words;
}

/** What the move of a piece has been. Lengths are in σ. */
export interface Motion {
  /** Lines without a root, and nodes that have gone far. */
  missing: number;
  runners: number;
  largestOffset: number;
  normalMove: number;
  /** Whether any node has come to lie on the wall, or its layer vanishes just above it. */
  drying: boolean;
}

/** What the checks find of a piece. Positions are in lattice steps from its origin. */
export interface Findings {
  low: number[];
  high: number[];
  sound: boolean;
  faults: number;
  /** In σ: the narrowest gap between two sheets that face each other, or 0 where there are too many to tell. */
  gap: number;
}

export const FINDINGS_WORDS = 15;
export const FILM = 11;

export function motionAt(report: Uint32Array, at: number): Motion {
  const [, largestOffset, normalMove] = new Float32Array(report.buffer, 4 * at, 3);
  return { missing: report[at], runners: report[at + 14], largestOffset, normalMove, drying: report[at + 13] > 0 };
}

export function findingsAt(report: Uint32Array, at: number): Findings {
  const words = report.subarray(at, at + FINDINGS_WORDS);
  return {
    low: Array.from(words.subarray(3, 6), (bits) => ~bits ^ (1 << 31)),
    high: Array.from(words.subarray(6, 9), (bits) => bits ^ (1 << 31)),
    sound: words[9] === 0,
    faults: words[10],
    gap: words[12] === 0 ? Infinity : new Float32Array(Uint32Array.of(~words[12]).buffer)[0],
  };
}

/** The places of the set bits, among the first so many from a word on. */
export function setBits(report: Uint32Array, at: number, count: number): number[] {
  const places: number[] = [];
  for (let word = 0; 32 * word < count; word++) {
    for (let bits = report[at + word]; bits !== 0; bits &= bits - 1)
      places.push(32 * word + 31 - Math.clz32(bits & -bits));
  }
  return places;
}
