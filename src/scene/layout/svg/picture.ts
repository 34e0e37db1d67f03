// An SVG as a mask, in which colours count: exact outlines where it has only plain colours, and else text to rasterise.

import { InputError } from '../../../errors.js';
import { compose, scaling, translation } from '../../../solid/pattern/outline/affine.js';
import { Cell, filled, type Item } from '../../../solid/pattern/outline/artwork.js';
import { Path } from '../../../solid/pattern/outline/path.js';
import { isShown } from './drawing.js';
import { cellOf, type Effect, type Mark, Marks } from './marks.js';
import { OLD_INCH } from './page.js';
import { plainSvg } from './plain.js';
import { faultIn, outside, parseTree, prefixed } from './tree.js';
import { CSS_INCH, colourIn } from './values.js';

/** One colour of a drawing. Each is painted over those before it. */
export interface Tone {
  /** From 0 to 255. */
  rgb: number[];
  /** The page is the unit square, with +y up. */
  cell: Cell;
}

export type SvgPicture = { aspect: number; warning?: string } & (
  | { tones: Tone[] }
  | { reason: string; text(side: number): string }
);

/** Each colour is a pass over all shapes. A drawing with more of them is a painting. */
const MOST_TONES = 32;
const REASONS: Record<Effect, string> = {
  text: 'text',
  picture: 'an embedded picture',
  marker: 'markers',
  filter: 'a filter',
  mask: 'a mask',
  pattern: 'a pattern fill',
  gradient: 'a gradient',
  transparency: 'transparency',
};

export function readSvgPicture(bytes: Uint8Array): SvgPicture {
  const sheet = new Marks(parseTree(bytes));
  const { tree, page, style } = sheet;
  for (const element of tree.elements) {
    const link = ['image', 'use', 'feImage'].includes(element.name) ? prefixed(element, 'href')?.trim() : undefined;
    if (link && !/^(?:#|data:)/i.test(link)) throw new InputError(outside(link));
  }
  let reason: string | undefined;
  for (const finding of sheet.findings.filter(({ scope }) => isShown(scope))) {
    if ('fault' in finding) throw faultIn(tree, finding.scope.element, finding.fault);
    reason ??= REASONS[finding.effect];
  }
  const frame: Item = { figure: filled(Path.rectangle([0, 0, ...page.size])) };
  const marks = sheet.marks.filter(({ scope }) => isShown(scope));
  const background = colourIn(style['background-color'] ?? style.background ?? 'transparent');
  if (background?.alpha) {
    const scope = { element: tree.root, parent: null, hidden: false };
    marks.unshift({ item: frame, colour: background.hex, isFill: true, scope, clip: null });
    if (background.alpha < 1) reason ??= REASONS.transparency;
  }
  const colours = [...new Set(marks.map(({ colour }) => colour ?? ''))];
  if (colours.length > MOST_TONES) reason ??= `more than ${MOST_TONES} colours`;
  const aspect = page.size[1] / page.size[0];
  // A mask is stretched to its size, so the inch matters only where the page has real units and the shapes have none.
  const warning = page.inch !== CSS_INCH && !style.viewBox && !page.inPixels ? OLD_INCH : undefined;
  if (reason) return { aspect, warning, reason, text: (side) => plainSvg(sheet, side, background) };
  const transform = compose(translation(0, 1), scaling(1 / page.size[0], -1 / page.size[1]));
  // A tone also lies under all later ones, so that no seam opens between two colours that touch.
  const tones = colours.map((colour, rank) => {
    const later = new Set(colours.slice(rank));
    const figure = cellOf(marks, (mark: Mark) => (later.has(mark.colour ?? '') ? 'dark' : 'clear'));
    const cell = new Cell([{ figure: new Cell([{ figure }, { ...frame, mode: 'clip' }], true), transform }]);
    return { rgb: [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)), cell };
  });
  return { aspect, warning, tones };
}
