// Drops on shaped solids whose surfaces are spherical, as scenes with their exact results.

const RADIANS = Math.PI / 180;

export interface SolvedScene {
  scene: object;
  /** Of the free surface, and its greatest z. */
  area: number;
  top: number;
}

const segment = (radius: number, height: number): number => (Math.PI * height * height * (3 * radius - height)) / 3;

/** A drop of radius 0.24 on a ball of radius 0.5, by the triangle of the two centres and the line. */
export function onBall(angle: number): SolvedScene {
  const [r, cosine] = [0.24, Math.cos(angle * RADIANS)];
  const apart = Math.sqrt(r * r + 0.25 - r * cosine);
  const line = (apart * apart + 0.25 - r * r) / (2 * apart);
  const free = apart + r - line;
  const scene = {
    solids: [{ shape: 'sphere', center: [0, 0, 0], radius: 0.5, angle }],
    drops: [{ shape: 'sphere', center: [0, 0, 0.5 - 0.2 * cosine], radius: r }],
    ramp: { volume: [segment(r, free) - segment(0.5, 0.5 - line)] },
  };
  return { scene, area: 2 * Math.PI * r * free, top: apart + r };
}

/** A cap that the edge of a round post of 60° holds at an angle. */
export function onPost(angle: number): SolvedScene {
  const r = 0.2 / Math.sin(angle * RADIANS);
  const top = r * (1 - Math.cos(angle * RADIANS));
  const scene = {
    solids: [{ shape: 'cylinder', center: [0, 0, -0.5], radius: 0.2, length: 1, angle: 60 }],
    drops: [{ center: [0, 0, 0], radius: 0.19 }],
    ramp: { volume: [segment(r, top)] },
  };
  return { scene, area: 2 * Math.PI * r * top, top };
}

/** A drop of radius 0.3 in a square corner, at an angle between 90° and 135°, summed over slices across the corner. */
export function inCorner(angle: number): SolvedScene {
  const [r, slices] = [0.3, 20_000];
  const off = -r * Math.cos(angle * RADIANS);
  let [volume, area] = [0, 0];
  for (let i = 0; i < slices; i++) {
    const radius = r * Math.sqrt(1 - ((2 * i + 1) / slices - 1) ** 2);
    // Each face hides an arc of the slice's circle, and the two overlap once the circle holds the corner.
    const hidden = Math.acos(Math.min(1, off / radius));
    const [chord, overlap] = [radius * Math.sin(hidden), Math.max(0, 2 * hidden - Math.PI / 2)];
    const arc = 2 * Math.PI - 4 * hidden + overlap;
    volume += ((radius * radius * arc) / 2 + off * (chord + Math.min(chord, off))) * ((2 * r) / slices);
    area += r * arc * ((2 * r) / slices);
  }
  const scene = {
    substrate: { angle },
    solids: [{ shape: 'box', center: [-1, 0, 0.5], size: [2, 4, 2], angle }],
    drops: [{ shape: 'sphere', center: [off / 2, 0, off / 2], radius: 1.1 * r }],
    ramp: { volume: [volume] },
  };
  return { scene, area, top: off + r };
}
