// Meshes of known shape and volume, for testing the writers.

import type { DropMesh } from '../../src/solve/outcome.js';

/** Distance from the axis, height, and the normal's components along the same two directions. */
type Meridian = [r: number, z: number, nr: number, nz: number][];

/** Turns a meridian about a vertical axis. It runs from the outer contact line to the axis, or to an inner line. */
function revolve(meridian: Meridian, around: number, centre: number[], curvature: number, angle: number): DropMesh {
  const [points, normals, cells]: number[][] = [[], [], []];
  const rings = meridian.map(([r, z, nr, nz]) => {
    const first = points.length / 3;
    for (let k = 0; k < (r === 0 ? 1 : around); k++) {
      const [cos, sin] = [Math.cos((2 * Math.PI * k) / around), Math.sin((2 * Math.PI * k) / around)];
      points.push(centre[0] + r * cos, centre[1] + r * sin, z);
      normals.push(nr * cos, nr * sin, nz);
    }
    return Array.from({ length: around }, (_, k) => first + (r === 0 ? 0 : k));
  });
  rings.slice(1).forEach((upper, i) => {
    for (let k = 0; k < around; k++) {
      const next = (k + 1) % around;
      cells.push(rings[i][k], rings[i][next], upper[k]);
      if (upper[k] !== upper[next]) cells.push(rings[i][next], upper[next], upper[k]);
    }
  });
  const last = meridian.length - 1;
  const count = points.length / 3;
  return {
    dimension: 3,
    points: Float64Array.from(points),
    normals: Float64Array.from(normals),
    cells: Uint32Array.from(cells),
    curvature: new Float64Array(count).fill(curvature),
    contactAngle: Float64Array.from({ length: count }, (_, i) => (points[3 * i + 2] === 0 ? angle : Number.NaN)),
    contactLoops: meridian[last][0] === 0 ? [rings[0]] : [rings[0], rings[last].toReversed()],
  };
}

/** Of a sphere of the given radius, meeting the wall at `angle` degrees. */
export function cap(radius: number, angle: number, centre = [0, 0], rings = 24): DropMesh {
  const theta = (angle * Math.PI) / 180;
  const meridian: Meridian = Array.from({ length: rings + 1 }, (_, i) => {
    const polar = theta * (1 - i / rings);
    return [radius * Math.sin(polar), radius * (Math.cos(polar) - Math.cos(theta)), Math.sin(polar), Math.cos(polar)];
  });
  return revolve(meridian, 4 * rings, centre, 2 / radius, angle);
}

export function capVolume(radius: number, angle: number): number {
  const cosine = Math.cos((angle * Math.PI) / 180);
  return (Math.PI / 3) * radius ** 3 * (1 - cosine) ** 2 * (2 + cosine);
}

/** The upper half of a torus, of volume π²·major·minor². Its base has a hole. */
export function ring(major: number, minor: number, centre = [0, 0], rings = 48): DropMesh {
  const meridian: Meridian = Array.from({ length: rings + 1 }, (_, i) => {
    const [cos, sin] = [Math.cos((Math.PI * i) / rings), i === rings ? 0 : Math.sin((Math.PI * i) / rings)];
    return [major + minor * cos, minor * sin, cos, sin];
  });
  return revolve(meridian, 2 * rings, centre, 1 / minor, 90);
}

/** A pyramid of volume 4/3 over the square [−1, 1]², whose contact line has many points exactly in line. */
export function pyramid(): DropMesh {
  const mesh = revolve(
    [
      [1, 0, 1, 0],
      [0, 1, 0, 1],
    ],
    40,
    [0, 0],
    0,
    45,
  );
  for (const point of mesh.contactLoops[0]) {
    const reach = Math.max(Math.abs(mesh.points[3 * point]), Math.abs(mesh.points[3 * point + 1]));
    for (const axis of [0, 1]) mesh.points[3 * point + axis] /= reach;
  }
  return mesh;
}

/** A half disc on the wall in 2D. */
export function halfDisc(radius: number, centre = 0, segments = 64): DropMesh {
  const directions = Array.from({ length: segments + 1 }, (_, i) => [
    Math.cos((Math.PI * i) / segments),
    0,
    i === segments ? 0 : Math.sin((Math.PI * i) / segments),
  ]);
  return {
    dimension: 2,
    points: Float64Array.from(directions.flatMap(([x, , z]) => [centre + radius * x, 0, radius * z])),
    normals: Float64Array.from(directions.flat()),
    cells: Uint32Array.from({ length: 2 * segments }, (_, i) => Math.ceil(i / 2)),
    curvature: new Float64Array(segments + 1).fill(1 / radius),
    contactAngle: Float64Array.from(directions, ([, , z]) => (z === 0 ? 90 : Number.NaN)),
    contactLoops: [[segments], [0]],
  };
}
