// Bounds on input, far above real use. Each is checked before anything of that size is allocated.

const MEBIBYTE = 2 ** 20;

export const LIMITS = {
  jsonBytes: 16 * MEBIBYTE,
  /** YAML is parsed many times more slowly than JSON. */
  yamlBytes: MEBIBYTE,
  nesting: 32,
  /** Values in a document, after YAML's aliases are expanded. */
  values: 4_000_000,
  formulaLength: 10_000,
  formulaNesting: 100,
  /** A mask, a mesh or an earlier result. */
  fileBytes: 256 * MEBIBYTE,
  svgBytes: 32 * MEBIBYTE,
  /** With every clone counted. */
  svgElements: 500_000,
  svgNesting: 200,
  /** Of DXF, GDSII or Gerber. */
  layoutBytes: 128 * MEBIBYTE,
  /** Shapes and placements as they are written. An array is one. */
  layoutShapes: 1_000_000,
  /** Of cells, blocks or block apertures within each other. */
  layoutNesting: 64,
  /** Shapes over one point, in a layout whose copies are more than `layoutShapes`. */
  layoutPile: 1000,
  layouts: 1000,
  pixels: 2 ** 27,
  /** The running sum of a row of 16-bit pixels must fit 32 bits. */
  pixelsPerSide: 65_535,
  /** In a height map. */
  heights: 2 ** 25,
  tableLines: 1_100_000,
  triangles: 1_000_000,
  patches: 100_000,
  polygonPoints: 10_000,
  solids: 2000,
  /** The cost of a step of them all goes as the cube of this. */
  freeMotions: 192,
  /** In one array. Its copies are made only where liquid comes near. */
  solidCopies: 100_000_000,
  /** Of one array, under one starting shape. */
  copiesUnderDrop: 10_000,
  drops: 100_000,
  rampStages: 10_000,
} as const;

/** A size for a message. */
export function mebibytes(bytes: number): string {
  return `${Number((bytes / MEBIBYTE).toFixed(1))} MiB`;
}
