// Small meshes, as lists of faces, and the files that hold them.

export type Face = number[][];

/** The outline runs counter-clockwise. Each end is one face. */
export function extruded(outline: number[][], bottom: number, top: number): Face[] {
  const at = (z: number): Face => outline.map((corner) => [...corner, z]);
  const [low, high] = [at(bottom), at(top)];
  const walls = outline.map((_, k) => [low[k], low[(k + 1) % low.length], high[(k + 1) % low.length], high[k]]);
  return [...walls, high, low.toReversed()];
}

export function block([x0, y0, z0]: number[], [x1, y1, z1]: number[]): Face[] {
  return extruded(
    [x0, x1, x1, x0].map((x, k) => [x, k < 2 ? y0 : y1]),
    z0,
    z1,
  );
}

/** With both its ends. */
export function arc([x, y]: number[], radius: number, from: number, to: number, facets: number): number[][] {
  return Array.from({ length: facets + 1 }, (_, k) => {
    const angle = ((from + ((to - from) * k) / facets) * Math.PI) / 180;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

export const insideOut = (faces: Face[]): Face[] => faces.map((face) => face.toReversed());

export function obj(faces: Face[], digits = 9): Buffer {
  const lines = faces.flatMap((face) => [
    ...face.map((corner) => `v ${corner.map((value) => value.toPrecision(digits)).join(' ')}`),
    `f ${face.map((_, k) => k - face.length).join(' ')}`,
  ]);
  return Buffer.from(lines.join('\n'));
}
