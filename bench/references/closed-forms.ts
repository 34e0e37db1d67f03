// Exact equilibria: spherical caps, circular arcs, and heavy drops from the Young–Laplace equation.

export interface Cap {
  baseRadius: number;
  apexHeight: number;
  pressure: number;
  area: number;
  /** Degrees. */
  angle: number;
}

export function hemisphereVolume(radius: number, dimension: 2 | 3 = 3): number {
  return dimension === 3 ? (2 * Math.PI * radius ** 3) / 3 : (Math.PI * radius ** 2) / 2;
}

/** The cap, or in 2D the arc, of a volume and a contact angle. Its `energy` is that on a wall of that angle. */
export function cap(volume: number, angle: number, dimension: 2 | 3 = 3): Cap & { energy: number } {
  const theta = (angle * Math.PI) / 180;
  const [cos, sin] = [Math.cos(theta), Math.sin(theta)];
  const radius =
    dimension === 3
      ? Math.cbrt((3 * volume) / (Math.PI * (1 - cos) ** 2 * (2 + cos)))
      : Math.sqrt(volume / (theta - sin * cos));
  const baseRadius = radius * sin;
  const area = dimension === 3 ? 2 * Math.PI * radius ** 2 * (1 - cos) : 2 * radius * theta;
  const wetted = dimension === 3 ? Math.PI * baseRadius ** 2 : 2 * baseRadius;
  return {
    baseRadius,
    apexHeight: radius * (1 - cos),
    pressure: (dimension - 1) / radius,
    area,
    angle,
    energy: area - cos * wetted,
  };
}

/** Where an increasing function crosses zero. */
function bisect(f: (x: number) => number, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let i = 0; i < 60; i++) {
    if (f((low + high) / 2) < 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

/** The cap of a volume whose contact line is held on a circle. */
export function pinnedCap(volume: number, baseRadius: number, dimension: 2 | 3 = 3): Cap {
  return cap(
    volume,
    bisect((angle) => baseRadius - cap(volume, angle, dimension).baseRadius, 0.01, 179.99),
    dimension,
  );
}

/** An axisymmetric drop under gravity, by Runge–Kutta in the slope angle and shooting on the apex's curvature. */
export function heavyDrop(volume: number, angle: number, capillaryLength: number): Omit<Cap, 'area'> {
  const steps = 4000;
  const h = (angle * Math.PI) / 180 / steps;
  /** Radius, depth below the apex, and volume, at the contact angle. */
  const profile = (curvature: number): number[] => {
    const rate = (phi: number, [r, depth]: number[]): number[] => {
      const bend = r > 0 ? curvature + depth / capillaryLength ** 2 - Math.sin(phi) / r : curvature / 2;
      return [Math.cos(phi) / bend, Math.sin(phi) / bend, (Math.PI * r * r * Math.sin(phi)) / bend];
    };
    const along = (y: number[], k: number[], t: number): number[] => y.map((value, i) => value + t * k[i]);
    // The first step is taken on the apex's sphere, since the equation is singular there.
    let y = [(2 / curvature) * Math.sin(h), (2 / curvature) * (1 - Math.cos(h)), 0];
    for (let i = 1; i < steps; i++) {
      const k1 = rate(i * h, y);
      const k2 = rate((i + 0.5) * h, along(y, k1, h / 2));
      const k3 = rate((i + 0.5) * h, along(y, k2, h / 2));
      const k4 = rate((i + 1) * h, along(y, k3, h));
      y = y.map((value, c) => value + (h / 6) * (k1[c] + 2 * k2[c] + 2 * k3[c] + k4[c]));
    }
    return y;
  };
  const weightless = cap(volume, angle).pressure;
  const curvature = bisect((trial) => volume - profile(trial)[2], weightless / 50, weightless);
  const [baseRadius, apexHeight] = profile(curvature);
  return { baseRadius, apexHeight, pressure: curvature + apexHeight / capillaryLength ** 2, angle };
}
