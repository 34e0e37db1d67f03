// Walks an SVG's tree as a renderer does, and lists each fill and stroke that it makes on the page.

import { InputError } from '../../../errors.js';
import { type Affine, compose, IDENTITY, type Point, translation } from '../../../solid/pattern/outline/affine.js';
import { Cell, extentOf, filled, type Item, type Mode, stroked } from '../../../solid/pattern/outline/artwork.js';
import { Path } from '../../../solid/pattern/outline/path.js';
import type { Pen } from '../../../solid/pattern/outline/stroke.js';
import type { Box } from '../../../solid/pattern/region.js';
import { LIMITS } from '../../limits.js';
import { type Page, pageOf } from './page.js';
import { type Measure, pathOf, SHAPES } from './shapes.js';
import { Cascade, INITIAL, type Style } from './styles.js';
import { type Element, faultIn, outside, prefixed, type Tree, tooDeep, tooMany } from './tree.js';
import {
  about,
  amountsIn,
  type Colour,
  colourIn,
  fitted,
  lengthIn,
  originIn,
  transformIn,
  unreadable,
  viewBoxIn,
} from './values.js';

/** An element where it is drawn: a clone's parent is its `use`. */
export interface Scope {
  element: Element;
  parent: Scope | null;
  /** By its own `display`, `opacity` or `visibility`. */
  hidden: boolean;
}

export interface Clip {
  item: Item;
  parent: Clip | null;
}

export interface Mark {
  /** On the page, with +y down. */
  item: Item;
  /** As "#rrggbb". Undefined for a gradient. */
  colour: string | undefined;
  isFill: boolean;
  scope: Scope;
  clip: Clip | null;
}

/** What is no plain outline in one colour. */
export type Effect = 'text' | 'picture' | 'marker' | 'filter' | 'mask' | 'pattern' | 'gradient' | 'transparency';

/** Faults are kept, since they do not matter in a layer that is not drawn. */
export type Finding = { scope: Scope } & ({ effect: Effect } | { fault: string });

interface State {
  scope: Scope | null;
  inherited: Style;
  map: Affine;
  viewport: Point;
  /** In pixels. */
  inch: number;
  clip: Clip | null;
  depth: number;
  /** Within a clip path only geometry counts, and goes here. */
  clipping?: Mark[];
}

const GROUPS = new Set(['g', 'a', 'switch', 'svg', 'use']);
const PICTURES = new Set(['image', 'foreignObject']);
const TEXTS = new Set(['text', 'flowRoot']);
const LINK = /^url\(\s*["']?([^"')]*)["']?\s*\)\s*(.*)$/is;

export class Marks {
  readonly page: Page;
  readonly cascade: Cascade;
  readonly marks: Mark[] = [];
  readonly findings: Finding[] = [];
  /** Of the root. */
  readonly style: Style;
  private readonly colours = new Map<string, Colour | undefined>();
  private readonly inheritance = new Map<Element | null, Style>([[null, INITIAL]]);
  private visits = 0;

  constructor(readonly tree: Tree) {
    checkClones(tree);
    this.cascade = new Cascade(tree);
    this.style = this.cascade.styleOf(tree.root, INITIAL).own;
    try {
      this.page = pageOf(tree.root, this.style);
    } catch (error) {
      throw error instanceof InputError ? faultIn(tree, tree.root, error.message) : error;
    }
    const { map, viewport, inch } = this.page;
    this.visit(tree.root, { scope: null, inherited: INITIAL, map, viewport, inch, clip: null, depth: 1 });
  }

  /** `placement` is the style of the `use` that clones it. */
  private visit(element: Element, outer: State, placement?: Style): void {
    const { name } = element;
    const isGroup = GROUPS.has(name) || (name === 'symbol' && placement !== undefined);
    if (!isGroup && !SHAPES.has(name) && !TEXTS.has(name) && !PICTURES.has(name)) return;
    if (outer.depth > LIMITS.svgNesting) throw new Limit(tooDeep());
    if (++this.visits > LIMITS.svgElements) throw new Limit(tooMany());
    const scope: Scope = { element, parent: outer.scope, hidden: false };
    try {
      const { own, passed } = this.cascade.styleOf(element, outer.inherited);
      const opacity = outer.clipping ? 1 : lengthIn('opacity', own.opacity ?? '1', 1);
      scope.hidden = own.display?.toLowerCase() === 'none' || opacity <= 0;
      if (!isGroup && passed.visibility?.toLowerCase() !== 'visible') scope.hidden = true;
      if (scope.hidden && outer.clipping) return;
      const state: State = { ...outer, scope, inherited: passed, depth: outer.depth + 1 };
      if (opacity < 1 || (own['mix-blend-mode'] ?? 'normal') !== 'normal') this.note(state, 'transparency');
      for (const effect of ['filter', 'mask'] as const)
        if ((own[effect] ?? 'none') !== 'none') this.note(state, effect);
      const measure = measureOf(own, state);
      const path = SHAPES.has(name) ? pathOf(name, own, measure) : undefined;
      state.map = compose(state.map, ownTransform(element, own, state, path));
      if (name === 'use') state.map = compose(state.map, translation(measure('x', 0) ?? 0, measure('y', 1) ?? 0));
      state.clip = this.clipOf(own, state, path);
      if (path) this.paint(path, own, state);
      else if (name === 'use') this.clone(element, own, state);
      else if (!isGroup) this.note(state, TEXTS.has(name) ? 'text' : 'picture');
      else {
        if (outer.scope && (name === 'svg' || name === 'symbol')) enterViewport(own, placement, state);
        const children = element.children.filter(isSupported);
        for (const child of name === 'switch' ? children.slice(0, 1) : children) this.visit(child, state);
      }
    } catch (error) {
      if (error instanceof Limit && !outer.scope) throw error.cause;
      if (!(error instanceof InputError)) throw error;
      this.findings.push({ scope, fault: error.message });
    }
  }

  private note({ scope }: State, effect: Effect): void {
    if (scope) this.findings.push({ scope, effect });
  }

  private clone(element: Element, own: Style, state: State): void {
    const link = prefixed(element, 'href')?.trim();
    if (link && !link.startsWith('#')) throw new InputError(outside(link));
    const original = this.tree.byId.get(link?.slice(1) ?? '');
    if (original) this.visit(original, state, own);
  }

  private linked(value: string | undefined): Element | undefined {
    return this.tree.byId.get(LINK.exec(value ?? '')?.[1].replace(/^#/, '') ?? '');
  }

  private clipOf(own: Style, state: State, path: Path | undefined): Clip | null {
    const value = own['clip-path'] ?? 'none';
    if (value !== 'none' && !LINK.test(value)) throw unreadable('clip-path', value);
    const element = value === 'none' ? undefined : this.linked(value);
    if (element?.name !== 'clipPath') return state.clip;
    if (state.depth > LIMITS.svgNesting) throw new Limit(tooDeep());
    const style = this.cascade.styleOf(element, INITIAL).own;
    let map = compose(state.map, transformIn(style.transform ?? 'none', state.viewport));
    if (style.clipPathUnits === 'objectBoundingBox') {
      const [x0, y0, x1, y1] = boxOf(path, 'clipPathUnits', style.clipPathUnits);
      map = compose(map, [x1 - x0, 0, 0, y1 - y0, x0, y0]);
    }
    const clipping: Mark[] = [];
    const inner = { ...state, inherited: this.passedOnBy(element), map, clip: null, clipping };
    for (const child of element.children) this.visit(child, inner);
    const parent = this.clipOf(style, { ...state, depth: state.depth + 1 }, path);
    return { item: { figure: cellOf(clipping, () => 'dark'), mode: 'clip' }, parent };
  }

  /** Where it stands in the file. */
  private passedOnBy(element: Element | null): Style {
    let style = this.inheritance.get(element);
    if (!style && element) style = this.cascade.styleOf(element, this.passedOnBy(element.parent)).passed;
    this.inheritance.set(element, style ?? INITIAL);
    return style ?? INITIAL;
  }

  private paint(path: Path, own: Style, state: State): void {
    const { inherited: style, map, clip, clipping } = state;
    const scope = state.scope as Scope;
    if (path.contours.length === 0) return;
    const fill = (rule: string): Item => ({
      figure: filled(path, keyword(style, rule, ['nonzero', 'evenodd']) === 'evenodd'),
      transform: map,
    });
    if (clipping) return void clipping.push({ item: fill('clip-rule'), colour: undefined, isFill: true, scope, clip });
    const marked = ['marker', 'marker-start', 'marker-mid', 'marker-end'].some((key) => style[key] !== 'none');
    if (marked) this.note(state, 'marker');
    const strokeFirst = /^(?:markers\s+)?stroke/.test(style['paint-order'] ?? '');
    for (const part of strokeFirst ? ['stroke', 'fill'] : ['fill', 'stroke']) {
      const paint = part === 'fill' && scope.element.name === 'line' ? undefined : this.paintOf(part, state);
      if (!paint) continue;
      const mark = { colour: paint.hex, isFill: part === 'fill', scope, clip };
      const pen = part === 'stroke' ? penOf(path, own, state) : undefined;
      if (!pen) this.marks.push({ ...mark, item: fill('fill-rule') });
      else if (pen.width <= 0) continue;
      else if (own['vector-effect'] === 'non-scaling-stroke') {
        this.marks.push({ ...mark, item: { figure: stroked(path.mapped(map), pen) } });
      } else this.marks.push({ ...mark, item: { figure: stroked(path, pen), transform: map } });
    }
  }

  /** Undefined where nothing is painted. */
  private paintOf(part: string, state: State): { hex?: string } | undefined {
    const { inherited: style } = state;
    let value = style[part] ?? 'none';
    const opacity = value === 'none' ? 0 : lengthIn(`${part}-opacity`, style[`${part}-opacity`] ?? '1', 1);
    if (opacity <= 0) return undefined;
    if (LINK.test(value)) {
      const server = this.linked(value)?.name;
      if (server === 'pattern' || server?.endsWith('Gradient')) {
        this.note(state, server === 'pattern' ? server : 'gradient');
        return {};
      }
      value = LINK.exec(value)?.[2] || 'none';
    }
    if (value.toLowerCase() === 'none') return undefined;
    if (value.toLowerCase() === 'currentcolor') value = style.color ?? 'black';
    if (!this.colours.has(value)) this.colours.set(value, colourIn(value));
    const colour = this.colours.get(value);
    if (!colour) throw unreadable(part, value);
    if (colour.alpha === 0) return undefined;
    if (opacity * colour.alpha < 1) this.note(state, 'transparency');
    return colour;
  }
}

/** Carries a refusal of the whole file past the elements that would keep it as their own fault. */
class Limit extends Error {
  constructor(override readonly cause: InputError) {
    super(cause.message);
  }
}

/** Clones of clones can make a short file take hours, so they are counted before any is drawn. */
function checkClones({ root, byId }: Tree): void {
  const counts = new Map<Element, number>();
  const count = (element: Element | undefined, depth: number): number => {
    if (!element) return 0;
    if (depth > LIMITS.svgNesting) throw tooDeep();
    const link = element.name === 'use' ? prefixed(element, 'href')?.trim().slice(1) : undefined;
    if (link === undefined && element.children.length === 0) return 1;
    const inner = link === undefined ? element.children : [byId.get(link)];
    const sum = counts.get(element) ?? inner.reduce((all, each) => all + count(each, depth + 1), 1);
    counts.set(element, sum);
    return sum;
  };
  if (count(root, 1) > LIMITS.svgElements) throw tooMany();
}

function isSupported({ name, attributes: { requiredExtensions, systemLanguage = 'en' } }: Element): boolean {
  return !requiredExtensions && /\ben\b/.test(systemLanguage) && !['title', 'desc', 'metadata'].includes(name);
}

function measureOf(own: Style, { viewport, inherited, inch }: State): Measure {
  return (property, axis) => {
    const text = own[property];
    if (text === undefined || text === 'auto') return undefined;
    const whole = axis === undefined ? Math.hypot(...viewport) / Math.SQRT2 : viewport[axis];
    const fontSize = /em$/i.test(text) ? lengthIn('font-size', inherited['font-size'] ?? '', Number.NaN) : undefined;
    return lengthIn(property, text, whole, fontSize, inch);
  };
}

/** The tight bounds of a shape, for a property that is measured against them. */
function boxOf(path: Path | undefined, property: string, value: string): Box {
  if (!path) throw unreadable(property, value);
  return extentOf(new Cell([{ figure: filled(path) }]));
}

function ownTransform(
  { parent, attributes }: Element,
  own: Style,
  { viewport }: State,
  path: Path | undefined,
): Affine {
  for (const property of ['translate', 'rotate', 'scale', 'offset-path']) {
    const value = own[property] ?? 'none';
    // As attributes, these are no transforms.
    if (value !== 'none' && value !== attributes[property]) throw unreadable(property, value);
  }
  if (!parent && (own.transform ?? 'none') !== 'none') throw unreadable('transform', own.transform ?? '');
  if (own.transform === undefined) return IDENTITY;
  const reference = own['transform-box'] ?? 'view-box';
  const [x0, y0, x1, y1] = reference === 'view-box' ? [0, 0, ...viewport] : boxOf(path, 'transform-box', reference);
  const size: Point = [x1 - x0, y1 - y0];
  const [x, y] = own['transform-origin'] ? originIn(own['transform-origin'], size) : [0, 0];
  return about([x0 + x, y0 + y], transformIn(own.transform, size));
}

/** Moves the state into a nested `svg` or a `symbol`, which a `use` may size. */
function enterViewport(own: Style, placement: Style | undefined, state: State): void {
  const sized = { ...own, width: placement?.width ?? own.width, height: placement?.height ?? own.height };
  const measure = measureOf(sized, state);
  const size: Point = [measure('width', 0) ?? state.viewport[0], measure('height', 1) ?? state.viewport[1]];
  const corner = compose(state.map, translation(measure('x', 0) ?? 0, measure('y', 1) ?? 0));
  const box = viewBoxIn(own.viewBox);
  if (own.overflow !== 'visible' && own.overflow !== 'auto') {
    const item: Item = { figure: filled(Path.rectangle([0, 0, ...size])), transform: corner, mode: 'clip' };
    state.clip = { item, parent: state.clip };
  }
  state.map = box ? compose(corner, fitted(box, size, own.preserveAspectRatio)) : corner;
  state.viewport = box ? [box[2], box[3]] : size;
}

function keyword<T extends string>(style: Style, property: string, known: readonly T[]): T {
  const word = known.find((each) => each === style[property]?.toLowerCase());
  if (!word) throw unreadable(property, style[property] ?? '');
  return word;
}

function penOf(path: Path, own: Style, state: State): Pen {
  const { inherited: style } = state;
  const length = (property: string, text = style[property]): number =>
    measureOf({ [property]: text }, state)(property) ?? 0;
  const pen: Pen = {
    width: length('stroke-width'),
    cap: keyword(style, 'stroke-linecap', ['butt', 'round', 'square']),
    join: keyword(style, 'stroke-linejoin', ['miter', 'round', 'bevel']),
    miterLimit: length('stroke-miterlimit'),
  };
  const pattern = style['stroke-dasharray'] ?? 'none';
  const given = pattern === 'none' ? [] : amountsIn('stroke-dasharray', pattern).map((text) => length('dash', text));
  const period = given.reduce((sum, each) => sum + each, 0);
  if (!(period > 0) || given.some((each) => each < 0)) return pen;
  const total = path.length;
  const gain = own.pathLength === undefined ? 1 : total / length('pathLength', own.pathLength);
  if (!((given.length * total) / (gain * period) <= LIMITS.svgElements)) {
    throw new InputError(`has more than the limit of ${LIMITS.svgElements} dashes`);
  }
  const lengths = [...given, ...given].map((each) => gain * each);
  return { ...pen, dashes: { lengths, offset: gain * length('stroke-dashoffset') } };
}

/** Marks as one cell. A run of them that act alike under one clip path is clipped together. */
export function cellOf(marks: readonly Mark[], modeOf: (mark: Mark) => Mode): Cell {
  const items: Item[] = [];
  for (let k = 0; k < marks.length; ) {
    const [{ clip }, mode] = [marks[k], modeOf(marks[k])];
    const run: Item[] = [];
    for (; k < marks.length && marks[k].clip === clip && modeOf(marks[k]) === mode; k++) run.push(marks[k].item);
    for (let each = clip; each; each = each.parent) run.push(each.item);
    items.push({ figure: new Cell(run, true), mode });
  }
  return new Cell(items, true);
}
