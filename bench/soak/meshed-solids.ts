// Closed OBJ files for solids that a scene has no shape for.

type Point = readonly [number, number];

function objOf(vertices: readonly number[][], faces: readonly number[][]): string {
  const triangles = faces.flatMap(([first, ...others]) => others.slice(1).map((next, i) => [first, others[i], next]));
  return [
    ...vertices.map((vertex) => `v ${vertex.map((part) => part.toFixed(6)).join(' ')}\n`),
    ...triangles.map((triangle) => `f ${triangle.map((index) => index + 1).join(' ')}\n`),
  ].join('');
}

/** A counter-clockwise outline of (r, z), turned about z. Its points on the axis are single vertices. */
export function turned(outline: readonly Point[], sides: number): string {
  const vertices: number[][] = [];
  const circles = outline.map(([r, z]) => {
    const first = vertices.length;
    const count = r === 0 ? 1 : sides;
    for (let k = 0; k < count; k++) {
      const azimuth = (2 * Math.PI * k) / sides;
      vertices.push([r * Math.cos(azimuth), r * Math.sin(azimuth), z]);
    }
    return (k: number): number => first + (k % count);
  });
  const faces = circles.flatMap((from, i) => {
    const to = circles[(i + 1) % circles.length];
    return Array.from({ length: sides }, (_, k) => [...new Set([from(k), from(k + 1), to(k + 1), to(k)])]);
  });
  return objOf(vertices, faces);
}

/** A convex, counter-clockwise outline of (x, z), drawn out along y to both sides. */
export function extruded(outline: readonly Point[], length: number): string {
  const count = outline.length;
  const vertices = [-1, 1].flatMap((side) => outline.map(([x, z]) => [x, (side * length) / 2, z]));
  const near = outline.map((_, i) => i);
  const far = near.map((i) => i + count).reverse();
  const walls = near.map((i) => [(i + 1) % count, i, i + count, ((i + 1) % count) + count]);
  return objOf(vertices, [near, far, ...walls]);
}

/** Its axis is z, and the middle of its tube lies at a height. */
export function torus(radius: number, tube: number, height: number): string {
  const around = 24;
  const outline = Array.from({ length: around }, (_, k): Point => {
    const angle = (2 * Math.PI * k) / around;
    return [radius + tube * Math.cos(angle), height + tube * Math.sin(angle)];
  });
  return turned(outline, 2 * around);
}

/** On z = 0. With few sides it is a pyramid. */
export function cone(radius: number, height: number, sides: number): string {
  return turned(
    [
      [0, 0],
      [radius, 0],
      [0, height],
    ],
    sides,
  );
}

/** A disc on a stem that stands on z = 0. `height` is that of its top. */
export function mushroom(stem: number, head: number, height: number, thickness: number): string {
  return turned(
    [
      [0, 0],
      [stem, 0],
      [stem, height - thickness],
      [head, height - thickness],
      [head, height],
      [0, height],
    ],
    48,
  );
}
