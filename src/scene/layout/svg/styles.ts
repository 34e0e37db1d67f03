// The cascade: what style sheets, `style` and attributes say of each element, and what it inherits.

import { compile, type Options } from 'css-select';
import type { CssNode } from 'css-tree';
import parseCss from 'css-tree/parser';
import { parse as parseSelectors, type Selector } from 'css-what';
import { InputError } from '../../../errors.js';
import { quote } from '../../spelling.js';
import { type Element, faultIn, type Tree } from './tree.js';

export type Style = Readonly<Record<string, string | undefined>>;
type Declaration = [property: string, value: string, important: boolean];

interface Rule {
  matches(element: Element): boolean;
  specificity: number;
  order: number;
  declarations: Declaration[];
}

/** The inherited properties that bear on outlines and their colours, with their initial values. */
export const INITIAL: Style = {
  fill: 'black',
  'fill-rule': 'nonzero',
  'fill-opacity': '1',
  stroke: 'none',
  'stroke-width': '1',
  'stroke-opacity': '1',
  'stroke-linecap': 'butt',
  'stroke-linejoin': 'miter',
  'stroke-miterlimit': '4',
  'stroke-dasharray': 'none',
  'stroke-dashoffset': '0',
  'clip-rule': 'nonzero',
  'paint-order': 'normal',
  'marker-start': 'none',
  'marker-mid': 'none',
  'marker-end': 'none',
  marker: 'none',
  color: 'black',
  visibility: 'visible',
  'font-size': '16',
};

/** What says nothing. Some editors write the last two for a value that they lack. */
const UNSAID = /^(?:|unset|revert|null|undefined)$/i;
const VARIABLE = /var\(\s*(--[^\s,()]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/g;
/** Variables that name variables are followed this far, and to this many characters. */
const [MOST_INDIRECTIONS, LONGEST_VALUE] = [16, 100_000];
const UNPARSED = { parseRulePrelude: false, parseAtrulePrelude: false, parseValue: false } as const;
/** Rules that draw nothing in a still picture whose links are not followed. */
const IDLE_RULES = /^(?:import|charset|namespace|font-face|page|(?:-\w+-)?keyframes)$/i;

const ADAPTER: Options<Element, Element>['adapter'] = {
  isTag: (node): node is Element => node !== null,
  getAttributeValue: ({ attributes }, name) => attributes[name],
  hasAttrib: ({ attributes }, name) => attributes[name] !== undefined,
  getChildren: ({ children }) => children,
  getName: ({ name }) => name,
  getParent: ({ parent }) => parent,
  getSiblings: (node) => node.parent?.children ?? [node],
  getText: () => '',
  removeSubsets: (nodes) => nodes,
};

export class Cascade {
  /** Under the class or the id that their element must have, as ".a" or "#a", or else under "". */
  private readonly rules = new Map<string, Rule[]>();
  private ruleCount = 0;
  /** Editors repeat a few long styles on every shape. */
  private readonly inline = new Map<string, Declaration[]>();

  constructor(tree: Tree) {
    for (const element of tree.elements.filter(({ name }) => name === 'style')) {
      try {
        if (!applies(element.attributes.media ?? '')) continue;
        this.addRules(childrenOf(parseCss(element.content.join(''), UNPARSED)));
      } catch (error) {
        throw error instanceof InputError ? faultIn(tree, element, error.message) : error;
      }
    }
  }

  /** What style sheets and `style` say, weakest first. */
  declarations(element: Element): Declaration[] {
    const { id, class: classes, style } = element.attributes;
    if (style && !this.inline.has(style)) {
      this.inline.set(style, declarationsIn(parseCss(style, { ...UNPARSED, context: 'declarationList' })));
    }
    const own = this.inline.get(style ?? '') ?? [];
    if (this.ruleCount === 0) return own;
    const keys = ['', `#${id}`, ...(classes?.split(/\s+/).map((name) => `.${name}`) ?? [])];
    const rules = keys.flatMap((key) => this.rules.get(key) ?? []).filter((rule) => rule.matches(element));
    rules.sort((a, b) => a.specificity - b.specificity || a.order - b.order);
    return [...rules.flatMap((rule) => rule.declarations), ...own].sort((a, b) => Number(a[2]) - Number(b[2]));
  }

  /** `own` holds its attributes too. `passed` is what its children inherit, variables included. */
  styleOf(element: Element, inherited: Style): { own: Style; passed: Style } {
    const own: Record<string, string | undefined> = {};
    for (const name in element.attributes) own[name] = element.attributes[name];
    for (const [property, value] of this.declarations(element)) own[property] = value;
    let passed = inherited;
    const pass = (property: string, value: string | undefined): void => {
      if (value === undefined || value === passed[property]) return;
      if (passed === inherited) passed = { ...inherited };
      (passed as typeof own)[property] = value;
    };
    for (const property in own) if (property.startsWith('--')) pass(property, own[property]);
    for (const property in own) {
      const said = substituted(own[property] ?? '', passed);
      const value = UNSAID.test(said) || said === 'inherit' ? undefined : said === 'initial' ? INITIAL[property] : said;
      own[property] = value;
      if (Object.hasOwn(INITIAL, property)) pass(property, value);
    }
    return { own, passed };
  }

  private addRules(nodes: readonly CssNode[]): void {
    for (const node of nodes) {
      if (node.type === 'Rule') this.addRule(textOf(node.prelude), declarationsIn(node.block));
      if (node.type !== 'Atrule' || IDLE_RULES.test(node.name)) continue;
      if (node.name.toLowerCase() !== 'media') throw unreadable(`@${node.name}`);
      if (applies(textOf(node.prelude))) this.addRules(childrenOf(node.block));
    }
  }

  private addRule(text: string, declarations: Declaration[]): void {
    // No pointer rests on a mask, and pseudo-elements are not drawn in SVG.
    const still = text.replace(/::[\w-]+|:(?:before|after|focus[\w-]*|target)\b/g, ':not(*)');
    try {
      for (const selector of parseSelectors(still)) {
        const [key, specificity] = [keyOf(selector), specificityOf(selector)];
        const matches = compile([selector], { adapter: ADAPTER, xmlMode: true, relativeSelector: false });
        const rules = this.rules.get(key) ?? [];
        this.rules.set(key, rules);
        rules.push({ matches, specificity, order: this.ruleCount++, declarations });
      }
    } catch {
      throw unreadable(text);
    }
  }
}

function unreadable(css: string): InputError {
  return new InputError(`has the CSS ${quote(css)}, which is not read. Save it with plain styles.`);
}

/** A drawing is seen on a screen, in the light scheme. */
function applies(media: string): boolean {
  const queries = media.toLowerCase().split(',');
  if (queries.some((query) => /^\s*(?:|(?:only\s+)?(?:all|screen)|.*color-scheme:\s*light\s*\))\s*$/.test(query)))
    return true;
  if (queries.every((query) => /^\s*(?:only\s+)?print\b|color-scheme:\s*dark/.test(query))) return false;
  throw unreadable(`@media ${media}`);
}

function childrenOf(node: CssNode | null): CssNode[] {
  return node && 'children' in node && node.children ? node.children.toArray() : [];
}

function textOf(node: CssNode | null): string {
  return node?.type === 'Raw' ? node.value.replace(/\/\*[\s\S]*?\*\//g, '').trim() : '';
}

function declarationsIn(block: CssNode): Declaration[] {
  const declarations = childrenOf(block).flatMap((node): Declaration[] => {
    const value = node.type === 'Declaration' ? textOf(node.value) : textOf(node);
    if (node.type === 'Rule' || node.type === 'Atrule' || value.includes('{')) throw unreadable('a rule within a rule');
    if (node.type !== 'Declaration') return [];
    const property = node.property.startsWith('--') ? node.property : node.property.toLowerCase();
    return [[property, value, Boolean(node.important)]];
  });
  return declarations.sort((a, b) => Number(a[2]) - Number(b[2]));
}

function keyOf(selector: readonly Selector[]): string {
  for (const part of selector.toReversed()) {
    if (!['attribute', 'tag', 'pseudo', 'universal'].includes(part.type)) break;
    if (part.type !== 'attribute' || part.ignoreCase !== 'quirks') continue;
    return (part.name === 'id' ? '#' : '.') + part.value;
  }
  return '';
}

/** Ids, classes and types, as the digits of one number. The parser marks "#a" and ".a" as subject to quirks. */
function specificityOf(selector: readonly Selector[]): number {
  const [id, attribute, type] = [1e6, 1e3, 1];
  const weight = (part: Selector): number => {
    if (part.type === 'attribute') return part.name === 'id' && part.ignoreCase === 'quirks' ? id : attribute;
    if (part.type !== 'pseudo') return part.type === 'tag' ? type : 0;
    if (part.name === 'where') return 0;
    return Array.isArray(part.data) ? Math.max(...part.data.map(specificityOf)) : attribute;
  };
  return selector.reduce((sum, part) => sum + weight(part), 0);
}

/** Empty where a variable has no value. */
function substituted(value: string, variables: Style): string {
  let text = value;
  for (let round = 0; text.includes('var('); round++) {
    if (round === MOST_INDIRECTIONS || text.length > LONGEST_VALUE) return '';
    let length = 0;
    text = text.replace(VARIABLE, (call, name, fallback) => {
      const found: string = length > LONGEST_VALUE ? call : (variables[name] ?? fallback ?? call);
      length += found.length;
      return found;
    });
  }
  return text.trim();
}
