// Scenes with a clock, and the ordinary differential equations that their drops obey.

export const RADIANS = Math.PI / 180;

/** Water in air, in micrometres. */
export const inAir = (humidity, more) => ({
  unit: 'um',
  liquid: { surfaceTension: '72 mN/m', density: '998 kg/m^3' },
  vapour: { diffusivity: '25 mm^2/s', saturation: '17.3 g/m^3', humidity },
  ...more,
});

/** D·c·(1 − H)/ρ, in µm²/s. */
export const lossAt = (humidity) => (25e6 * 17.3e-3 * (1 - humidity)) / 998;

/** γ/ζ in mm/s, for the scenes below. */
export const SPEED = 720;

export const withFriction = (more) => ({
  unit: 'mm',
  liquid: { surfaceTension: '72 mN/m' },
  contactLine: { friction: '0.1 Pa s' },
  ...more,
});

/** By the midpoint rule. */
export function integral(f, from, to, count = 2000) {
  const width = (to - from) / count;
  return Array.from({ length: count }, (_, i) => f(from + (i + 0.5) * width)).reduce((a, b) => a + b) * width;
}

/** The base radius of a cap. */
export function baseOf(volume, angle, dimension) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return dimension === 3
    ? s * Math.cbrt((3 * volume) / (Math.PI * (2 - 3 * c + c ** 3)))
    : s * Math.sqrt(volume / (angle - s * c));
}

/** The time that a cap's line takes from one angle to another, at a speed that depends on its angle. */
export function timeBetween(from, to, speedAt, volume, dimension) {
  const slope = (angle) => (baseOf(volume, angle + 1e-6, dimension) - baseOf(volume, angle - 1e-6, dimension)) / 2e-6;
  return integral((angle) => slope(angle) / speedAt(angle), from, to);
}

/** The capacitance of each of two equal spheres at one potential, over that of a lone one, by the method of images. */
export function shielding(radius, apart) {
  const beta = Math.acosh(apart / (2 * radius));
  const terms = Array.from({ length: 400 }, (_, n) => (-1) ** n / Math.sinh((n + 1) * beta));
  return Math.sinh(beta) * (terms.reduce((a, b) => a + b) - terms.at(-1) / 2);
}
