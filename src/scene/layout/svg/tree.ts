// An SVG file as a tree of elements. No script of it runs, and nothing is fetched for it.

import { parseXml, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { InputError } from '../../../errors.js';
import { decodeText } from '../../encoding.js';
import { LIMITS, mebibytes } from '../../limits.js';
import { quote } from '../../spelling.js';
import { faultAt } from '../drawing.js';

export interface Element {
  /** Without a prefix. Elements of other vocabularies are left out. */
  name: string;
  attributes: Readonly<Record<string, string | undefined>>;
  parent: Element | null;
  children: Element[];
  /** Its children, with the text between them. */
  content: (Element | string)[];
  /** Where it starts in the source. */
  start: number;
}

export interface Tree {
  root: Element;
  /** In the order of the file. */
  elements: Element[];
  byId: Map<string, Element>;
  source: string;
}

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const ENTITY = /<!ENTITY\s+([^\s<>"']+)\s+(?:"([^"]*)"|'([^']*)')/g;
const OUTSIDE_ENTITY = /<!ENTITY[^<>"']*\s(?:SYSTEM|PUBLIC)\s+["']([^"']*)/;

export function tooDeep(): InputError {
  return new InputError(`nesting passes the limit of ${LIMITS.svgNesting} levels`);
}

export function tooMany(): InputError {
  return new InputError(`has more than the limit of ${LIMITS.svgElements} elements, with its clones`);
}

export function outside(link: string): string {
  return `refers to ${quote(link)}, and nothing outside it is ever loaded. Embed it.`;
}

export function parseTree(bytes: Uint8Array): Tree {
  if (bytes.length > LIMITS.svgBytes) {
    throw new InputError(`is larger than the limit of ${mebibytes(LIMITS.svgBytes)} for SVG`);
  }
  // The declaration goes, because it is valid only at the very start. Its lines stay.
  const source = decodeText(bytes).replace(/^\s*<\?xml\s[^>]*>/i, (declaration) => declaration.replace(/[^\n]/g, ''));
  const entity = OUTSIDE_ENTITY.exec(source);
  if (entity) throw new InputError(outside(entity[1]));
  for (let count = 0, tag = /<[^/!?]/g; tag.test(source); ) if (++count > LIMITS.svgElements) throw tooMany();
  const elements: Element[] = [];
  const byId = new Map<string, Element>();
  const convert = (node: XmlElement, parent: Element | null, depth: number): Element | undefined => {
    if (depth > LIMITS.svgNesting) throw tooDeep();
    const { attributes, start } = node;
    const colon = node.name.indexOf(':');
    if (colon >= 0 && namespaceOf(node, node.name.slice(0, colon)) !== SVG_NAMESPACE) return undefined;
    const element: Element = { name: node.name.slice(colon + 1), attributes, parent, children: [], content: [], start };
    elements.push(element);
    if (attributes.id && !byId.has(attributes.id)) byId.set(attributes.id, element);
    for (const child of node.children) {
      const inner = child instanceof XmlElement ? convert(child, element, depth + 1) : undefined;
      if (inner) element.children.push(inner);
      if (inner || child instanceof XmlText) element.content.push(inner ?? (child as XmlText).text);
    }
    return element;
  };
  const top = parse(source);
  const root = convert(top, null, 1);
  if (root?.name !== 'svg') throw new InputError(`is not SVG: its first element is ${quote(top.name)}`);
  return { root, elements, byId, source };
}

function parse(source: string): XmlElement {
  // Illustrator names its namespaces and styles by entities.
  const entities = new Map([...source.matchAll(ENTITY)].map(([, name, a, b]) => [`&${name};`, a ?? b]));
  let expanded = 0;
  const resolveUndefinedEntity = (reference: string): string | undefined => {
    const value = entities.get(reference);
    if (value && /[<&]/.test(value)) throw new InputError(`the entity ${quote(reference)} holds markup. Write it out.`);
    expanded += value?.length ?? 0;
    if (expanded > LIMITS.svgBytes)
      throw new InputError(`its entities pass the limit of ${mebibytes(LIMITS.svgBytes)}`);
    return value;
  };
  try {
    return parseXml(source, { includeOffsets: true, resolveUndefinedEntity }).root as XmlElement;
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    if (!(error instanceof XmlError)) throw error;
    throw faultAt(error.line, `is not well-formed SVG: ${error.message.replace(/ \(line \d+, column[\s\S]*/, '')}`);
  }
}

function namespaceOf(node: XmlElement, prefix: string): string | undefined {
  const { attributes, parent } = node;
  return attributes[`xmlns:${prefix}`] ?? (parent instanceof XmlElement ? namespaceOf(parent, prefix) : undefined);
}

/** An attribute under any prefix, or none. */
export function prefixed({ attributes }: Element, name: string): string | undefined {
  if (attributes[name] !== undefined) return attributes[name];
  for (const key in attributes) if (key.endsWith(`:${name}`)) return attributes[key];
  return undefined;
}

export function faultIn({ source }: Tree, { name, start }: Element, cause: string): InputError {
  return faultAt(source.slice(0, start).split('\n').length, `<${name}> ${cause}`);
}
