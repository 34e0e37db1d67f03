// An SVG as a layout: all that it paints, whatever the colour, in its user units from the page's bottom left corner.

import { compose, scaling, translation } from '../../../solid/pattern/outline/affine.js';
import { Cell, extentOf, filled, type Item } from '../../../solid/pattern/outline/artwork.js';
import { encloses, grown, longerSide } from '../../../solid/pattern/outline/boxes.js';
import { Path } from '../../../solid/pattern/outline/path.js';
import type { Box } from '../../../solid/pattern/region.js';
import { type Drawing, type Drawn, Remarks, SKIPPED_TEXT, unknown } from '../drawing.js';
import { cellOf, type Effect, type Mark, Marks, type Scope } from './marks.js';
import { OLD_INCH } from './page.js';
import { type Element, faultIn, parseTree, prefixed } from './tree.js';
import { CSS_INCH, colourIn } from './values.js';

const METRES_PER_INCH = 0.0254;
/** What reaches beyond the page by less than this part of it was meant to end there. */
const ON_PAGE = 1e-4;
const SKIPPED: Partial<Record<Effect, string>> = {
  text: SKIPPED_TEXT,
  picture: 'skips # embedded picture(s).',
  marker: 'skips the markers of # shape(s). Turn strokes into paths to have them drawn.',
  filter: 'draws # object(s) without the filter.',
};
/** Without these the outline itself would be wrong. */
const REFUSED: Partial<Record<Effect, string>> = {
  mask: 'has a mask, which a layout cannot have. Use a clip path, or subtract the shapes.',
  pattern: 'is filled with a pattern, which a layout cannot have. Turn it into objects, or clones.',
};

export function readSvg(bytes: Uint8Array): Drawing {
  const sheet = new Marks(parseTree(bytes));
  const { marks, page, tree } = sheet;
  const drawn = new Set([...ancestry(marks.map(({ scope }) => scope))].map(({ element }) => element));
  const parts = tree.elements.filter((element) => drawn.has(element) && element.parent);
  // Editors give every group an id. Layers are those that have a label, or lie at the top.
  const isLayer = (group: Element): boolean =>
    group.name === 'g' && (group.parent === tree.root || namesOf(group).length > 1 || !group.attributes.id);
  const titles = parts.filter(isLayer).flatMap((group) => namesOf(group).slice(0, 1));
  const colours = marks.flatMap(({ colour, isFill, scope }) => (colour && isFill && isShown(scope) ? colour : []));
  const layers = new Set([...titles, ...colours]);
  const named = new Set(parts.flatMap(({ attributes: { id } }) => (id && !layers.has(id) ? id : [])));
  return {
    format: 'SVG',
    metres: page.sized ? page.map[0] * (METRES_PER_INCH / page.inch) : null,
    grid: 0,
    layers: [...layers],
    names: [...named],
    draw: ({ layer, cell }) => {
      if (cell !== undefined) throw unknown('cell', cell, []);
      if (layer === undefined) return draw(sheet, marks);
      const chosen = new Set(tree.elements.filter((element) => namesOf(element).includes(layer)));
      if (chosen.size > 0) return draw(sheet, marks, chosen);
      const colour = colourIn(layer)?.hex;
      const filledSo = new Set(marks.flatMap((mark) => (mark.isFill && mark.colour === colour ? mark.scope : [])));
      if (!colour || filledSo.size === 0) throw unknown('layer', layer, [...layers, ...named]);
      const own = marks.filter(({ scope }) => filledSo.has(scope));
      return draw(sheet, own, undefined, ancestry(filledSo));
    },
  };
}

/** The label of Inkscape or the name of Illustrator, and the id. */
function namesOf(element: Element): string[] {
  const { id, 'data-name': name } = element.attributes;
  return [prefixed(element, 'label'), name, id].filter((each) => each !== undefined);
}

function ancestry(scopes: Iterable<Scope>): Set<Scope> {
  const all = new Set<Scope>();
  for (const scope of scopes) for (let at: Scope | null = scope; at && !all.has(at); at = at.parent) all.add(at);
  return all;
}

/** A layer that is `chosen` by name is drawn even if it is hidden. */
export function isShown(scope: Scope, chosen?: ReadonlySet<Element>): boolean {
  for (let at: Scope | null = scope; at; at = at.parent) {
    if (chosen?.has(at.element)) return true;
    if (at.hidden) return false;
  }
  return !chosen;
}

/** With `only`, nothing that was found elsewhere matters. */
function draw(sheet: Marks, all: readonly Mark[], chosen?: ReadonlySet<Element>, only?: ReadonlySet<Scope>): Drawn {
  const { page, tree, findings } = sheet;
  const marks = all.filter(({ scope }) => isShown(scope, chosen));
  const above = ancestry(marks.map(({ scope }) => scope));
  const holdsChosen = (element: Element): boolean => chosen?.has(element) || element.children.some(holdsChosen);
  const remarks = new Remarks();
  for (const finding of findings) {
    const { scope } = finding;
    const isFault = 'fault' in finding;
    // What could not be read has no colour and no marks to tell whether it is wanted.
    const inLayer = isShown(scope, chosen) && (isFault || !only || only.has(scope));
    if (!inLayer && !above.has(scope) && !(isFault && chosen && holdsChosen(scope.element))) continue;
    const fault = isFault ? finding.fault : REFUSED[finding.effect];
    if (fault) throw faultIn(tree, scope.element, fault);
    const skipped = isFault ? undefined : SKIPPED[finding.effect];
    if (skipped) remarks.add(skipped);
  }
  const isWhite = ({ colour, isFill }: Mark): boolean => isFill && colour === '#ffffff';
  if (!marks.every(isWhite)) {
    const remedy = 'Choose a colour as the layer, or subtract them.';
    remarks.add(`paints # white shape(s) like any other: white makes no hole. ${remedy}`, marks.filter(isWhite).length);
  }
  // A viewBox on a page in real units leaves the size of a pixel out of it.
  if (page.inch !== CSS_INCH && page.sized && (page.inPixels || !sheet.style.viewBox)) remarks.add(OLD_INCH);
  else if (page.inPixels && tree.source.slice(0, tree.root.start).includes('Adobe Illustrator')) {
    remarks.add('is read at 96 px to the inch, but Illustrator may have meant 72. Check its extent, or give a scale.');
  }
  const frame: Box = [0, 0, ...page.size];
  const whole = cellOf(marks, () => 'dark');
  const roomy = grown(frame, ON_PAGE * longerSide(frame));
  const fits = encloses(roomy, whole.bounds) || encloses(roomy, extentOf(whole));
  if (!fits) remarks.add('is cut off at the edge of its page. Enlarge the page to keep all of it.');
  const edge: Item[] = fits ? [] : [{ figure: filled(Path.rectangle(frame)), mode: 'clip' }];
  const transform = compose(scaling(1 / page.map[0], -1 / page.map[0]), translation(0, -page.size[1]));
  const placed = (figure: Cell): Cell => new Cell([{ figure: new Cell([{ figure }, ...edge], true), transform }]);
  const electrodes = [...marksById(marks)].map(([id, own]) => [id, () => placed(cellOf(own, () => 'dark'))] as const);
  return { cell: placed(whole), warnings: remarks.warnings, electrodes: new Map(electrodes) };
}

/** A group comes before what is in it. */
function marksById(marks: readonly Mark[]): Map<string, Mark[]> {
  const byId = new Map<string, Mark[]>();
  const file = (mark: Mark, { element, parent }: Scope): void => {
    if (!parent) return;
    file(mark, parent);
    const { id } = element.attributes;
    if (id && !byId.get(id)?.push(mark)) byId.set(id, [mark]);
  };
  for (const mark of marks) file(mark, mark.scope);
  return byId;
}
