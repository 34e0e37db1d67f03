// VTK's XML formats for ParaView: a surface (.vtp), a time series of surfaces (.pvd) and a field (.vtu).

import type { FieldMesh } from '../../heat/mesh.js';
import { angleOfCosine } from '../../numerics/degrees.js';
import { cosineOn } from '../../solid/coating.js';
import type { SolidMesh } from '../../solid/contour.js';
import type { DropMesh } from '../../solve/outcome.js';
import { escapeXml } from '../escape.js';

const ARRAY_TYPES = { Float64: Float64Array, Float32: Float32Array, Int32: Int32Array };
/** A binary array opens with its length in bytes, as a UInt64. */
const HEADER_BYTES = 8;
/** VTK's numbers for a quadrilateral and a hexahedron. */
const CELL_TYPES = { 2: 9, 3: 12 };

const POLY_DATA =
  '<?xml version="1.0"?>\n<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n';

/** The parts, end to end, as one base64 array. */
function dataArray(name: string, type: keyof typeof ARRAY_TYPES, parts: ArrayLike<number>[], components = 1): string {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const bytes = new ArrayBuffer(HEADER_BYTES + length * ARRAY_TYPES[type].BYTES_PER_ELEMENT);
  const values: Float64Array | Float32Array | Int32Array = new ARRAY_TYPES[type](bytes, HEADER_BYTES);
  new DataView(bytes).setBigUint64(0, BigInt(values.byteLength), true);
  let at = 0;
  for (const part of parts) {
    values.set(part, at);
    at += part.length;
  }
  const shape = `NumberOfComponents="${components}" NumberOfTuples="${length / components}"`;
  return `<DataArray Name="${name}" type="${type}" ${shape} format="binary">${Buffer.from(bytes).toString('base64')}</DataArray>\n`;
}

/** Cells of `corners` points each, numbered through all drops. */
function* cellArrays(
  meshes: readonly Pick<DropMesh, 'points' | 'cells'>[],
  corners: number,
  count: number,
): Generator<string> {
  const connectivity = new Int32Array(corners * count);
  const offsets = new Int32Array(count);
  let [at, first] = [0, 0];
  for (const { cells, points } of meshes) {
    connectivity.set(cells, at);
    for (let i = 0; first > 0 && i < cells.length; i++) connectivity[at + i] += first;
    at += cells.length;
    first += points.length / 3;
  }
  for (let i = 0; i < count; i++) offsets[i] = corners * (i + 1);
  yield dataArray('connectivity', 'Int32', [connectivity]);
  yield dataArray('offsets', 'Int32', [offsets]);
}

/** The free surfaces of all drops: triangles in 3D, line segments in the plane y = 0 in 2D. */
export function* surfaceVtp(meshes: readonly DropMesh[], modelTime: number, elapsed?: number): Generator<string> {
  const corners = meshes[0]?.dimension ?? 3;
  const kind = corners === 3 ? 'Polys' : 'Lines';
  const pointCount = meshes.reduce((sum, mesh) => sum + mesh.points.length / 3, 0);
  const cellCount = meshes.reduce((sum, mesh) => sum + mesh.cells.length / corners, 0);
  const field = (key: 'points' | 'normals' | 'curvature' | 'contactAngle'): Float64Array[] =>
    meshes.map((mesh) => mesh[key]);
  const dropIndices = meshes.map((mesh, index) => new Int32Array(mesh.points.length / 3).fill(index));
  yield POLY_DATA;
  yield `<PolyData>\n<FieldData>\n${dataArray('modelTime', 'Float64', [[modelTime]])}`;
  // ParaView takes a file's time from an array of this name.
  if (elapsed !== undefined) yield dataArray('TimeValue', 'Float64', [[elapsed]]);
  yield '</FieldData>\n';
  yield `<Piece NumberOfPoints="${pointCount}" NumberOf${kind}="${cellCount}">\n<PointData Normals="normal">\n`;
  yield dataArray('normal', 'Float32', field('normals'), 3);
  yield dataArray('curvature', 'Float32', field('curvature'));
  yield dataArray('contactAngle', 'Float32', field('contactAngle'));
  if (meshes.some(({ flux }) => flux)) {
    const fluxes = meshes.map(({ flux, curvature }) => flux ?? curvature.map(() => Number.NaN));
    yield dataArray('flux', 'Float32', fluxes);
  }
  yield dataArray('drop', 'Int32', dropIndices);
  yield '</PointData>\n<Points>\n';
  yield dataArray('position', 'Float64', field('points'), 3);
  yield `</Points>\n<${kind}>\n`;
  yield* cellArrays(meshes, corners, cellCount);
  yield `</${kind}>\n</Piece>\n</PolyData>\n</VTKFile>\n`;
}

/** With the index of each cell's solid, in the order of `forces`, and its advancing and receding angles at its middle. */
export function* solidsVtp(mesh: SolidMesh): Generator<string> {
  const { dimension, points, normals, cells, faces } = mesh;
  const kind = dimension === 3 ? 'Polys' : 'Lines';
  const middle = (cell: number, axis: number): number =>
    cells
      .subarray(dimension * cell, dimension * (cell + 1))
      .reduce((sum, i) => sum + points[3 * i + axis] / dimension, 0);
  yield `${POLY_DATA}<PolyData>\n<Piece NumberOfPoints="${points.length / 3}" NumberOf${kind}="${faces.length}">\n`;
  yield `<PointData Normals="normal">\n${dataArray('normal', 'Float32', [normals], 3)}</PointData>\n<CellData>\n`;
  yield dataArray('solid', 'Int32', [faces.map((face) => face?.owner ?? -1)]);
  for (const side of ['advancing', 'receding'] as const) {
    const angles = faces.map((face, cell) =>
      face
        ? angleOfCosine(
            cosineOn(
              face.coating,
              side,
              [0, 1, 2].map((axis) => middle(cell, axis)),
            ),
          )
        : Number.NaN,
    );
    yield dataArray(side, 'Float32', [angles]);
  }
  yield `</CellData>\n<Points>\n${dataArray('position', 'Float64', [points], 3)}</Points>\n<${kind}>\n`;
  yield* cellArrays([mesh], dimension, faces.length);
  yield `</${kind}>\n</Piece>\n</PolyData>\n</VTKFile>\n`;
}

/** `file` is relative to the .pvd, and `at` must not decrease. */
export function seriesPvd(frames: readonly { file: string; at: number; part?: number }[]): string {
  const entries = frames.map(
    ({ file, at, part = 0 }) => `<DataSet timestep="${at}" part="${part}" file="${escapeXml(file)}"/>\n`,
  );
  return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n${entries.join('')}</Collection>\n</VTKFile>\n`;
}

/** A heat problem's solution, as the point array `u`. */
export function* fieldVtu({ dimension, points, cells, values }: FieldMesh, modelTime: number): Generator<string> {
  const corners = 2 ** dimension;
  const count = cells.length / corners;
  yield '<?xml version="1.0"?>\n';
  yield '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n';
  yield `<UnstructuredGrid>\n<FieldData>\n${dataArray('modelTime', 'Float64', [[modelTime]])}</FieldData>\n`;
  yield `<Piece NumberOfPoints="${values.length}" NumberOfCells="${count}">\n`;
  yield `<PointData Scalars="u">\n${dataArray('u', 'Float64', [values])}</PointData>\n`;
  yield `<Points>\n${dataArray('position', 'Float64', [points], 3)}</Points>\n<Cells>\n`;
  yield dataArray('connectivity', 'Int32', [cells]);
  yield dataArray('offsets', 'Int32', [new Int32Array(count).map((_, i) => corners * (i + 1))]);
  yield dataArray('types', 'Int32', [new Int32Array(count).fill(CELL_TYPES[dimension])]);
  yield '</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}
