// Writes an SVG anew for a rasteriser: at a size of our choosing, with the cascade done and all lengths in pixels.
// Rasterisers differ from browsers in just those things.

import { InputError } from '../../../errors.js';
import type { Marks } from './marks.js';
import { INITIAL, type Style } from './styles.js';
import type { Element } from './tree.js';
import { type Colour, lengthIn } from './values.js';

/** A long, thin drawing still gets this part of the longer side's pixels across it. */
const LEAST_ASPECT = 1 / 4;
/** librsvg takes a page under 1/256 for an empty one, and draws nothing. */
const LEAST_LENGTH = 0.01;
const ABSOLUTE_LENGTH = /(?<![\w#.-])([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(pt|pc|in|cm|mm|q)\b/gi;
/** What CSS may set, but rasterisers read only as an attribute. */
const GEOMETRY = /^(?:x|y|cx|cy|r|rx|ry|width|height|d)$/;
const LEFT_OUT = new Set(['style', 'script', 'metadata', 'foreignObject']);

/** The page is stretched over whole pixels, `side` of them along its longer side. */
export function plainSvg({ tree, cascade, page }: Marks, side: number, background: Colour | undefined): string {
  const [w, h] = page.size;
  if (Math.min(w, h, ...page.viewport) < LEAST_LENGTH) {
    throw new InputError(`has a size or viewBox under ${LEAST_LENGTH}, too small to draw. Save it in smaller units.`);
  }
  const write = (element: Element, inherited: Style): string => {
    if (LEFT_OUT.has(element.name)) return '';
    const { own, passed } = cascade.styleOf(element, inherited);
    const declared = new Set(cascade.declarations(element).map(([property]) => property));
    const values = element.parent ? own : { ...own, x: '0', y: '0', width: String(w), height: String(h) };
    const attributes = new Map<string, string>();
    const css: string[] = [];
    for (const [key, given] of Object.entries(values)) {
      const name = key.replace(/^[^:]+:href$/, 'xlink:href').replace(/^href$/, 'xlink:href');
      if (given === undefined || !/^(?:xlink:href|xml:space|(?!xmlns$|style$)[a-z][\w-]*)$/i.test(name)) continue;
      const value =
        /^(?:id|result|in2?|xlink:href)$/.test(name) || given.includes('url(') ? given : inPixels(given, page.inch);
      if (declared.has(key) && !GEOMETRY.test(key)) css.push(`${name}:${value}`);
      else attributes.set(name, name === 'd' ? value.replace(/^path\(\s*["']|["']\s*\)$/g, '') : value);
    }
    if (css.length > 0) attributes.set('style', css.join(';'));
    const list = [...attributes].map(([name, value]) => ` ${name}="${escaped(value)}"`).join('');
    const content = element.content.map((part) => (typeof part === 'string' ? escaped(part) : write(part, passed)));
    return `<${element.name}${list}>${content.join('')}</${element.name}>`;
  };
  const [width, height] = page.size.map((length) => Math.round(side * Math.max(LEAST_ASPECT, length / Math.max(w, h))));
  const namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  const frame = `width="${width}" height="${height}" viewBox="0 0 ${w} ${h}" preserveAspectRatio="none"`;
  const ground = `<rect width="${w}" height="${h}" fill="${background?.hex}" fill-opacity="${background?.alpha ?? 0}"/>`;
  return `<svg ${namespaces} ${frame}>${ground}${write(tree.root, INITIAL)}</svg>`;
}

function inPixels(value: string, inch: number): string {
  return value.replace(ABSOLUTE_LENGTH, (length) => `${lengthIn('length', length, 0, 0, inch)}px`);
}

function escaped(text: string): string {
  return text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
