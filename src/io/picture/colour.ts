// Colour maps shared by pictures, plots and reports.

/** Red, green and blue from 0 to 255. */
export type Rgb = readonly [number, number, number];

export const INK: Rgb = [51, 65, 85];
export const CONTACT_LINE: Rgb = [12, 58, 122];

/** Mixes evenly spaced stops at t in [0, 1]. Values outside are clamped. */
export function colourAt(stops: readonly Rgb[], t: number): Rgb {
  const at = Math.min(1, Math.max(0, t || 0)) * (stops.length - 1);
  const index = Math.min(stops.length - 2, Math.floor(at));
  const mix = (c: number): number => stops[index][c] + (at - index) * (stops[index + 1][c] - stops[index][c]);
  return [mix(0), mix(1), mix(2)];
}

export function cssColour(rgb: Rgb): string {
  return `#${rgb.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`;
}

/** For a quantity from low to high. Lightness rises steadily, so it also reads in grey. */
export const SEQUENTIAL: readonly Rgb[] = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

/** For categories: the Okabe–Ito colours, which colour-blind readers can tell apart. */
export const CATEGORIES = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#f0e442', '#444444'];
