// Counts what a drawing would draw. Clones of clones can make a short file take hours.

import { InputError } from '../errors.js';
import { LIMITS } from './limits.js';

const TAG = /<(\/?)([\w:.-]+)(?=[\s/>])((?:[^<>"']|"[^<"]*"|'[^<']*')*)>/g;

interface Element {
  children: Element[];
  /** The id of the element that it clones. */
  clones?: string;
  count?: number;
}

export function checkElementCount(source: string): void {
  const tooMany = new InputError(`has more than the limit of ${LIMITS.svgElements} elements, with its clones`);
  const open: Element[] = [{ children: [] }];
  const byId = new Map<string | undefined, Element>();
  let written = 0;
  for (const [, closing, name, attributes] of source.matchAll(TAG)) {
    if (closing) {
      if (open.length > 1) open.pop();
      continue;
    }
    if (++written > LIMITS.svgElements) throw tooMany;
    const clones = /(^|:)use$/.test(name) ? /\bhref\s*=\s*["']\s*#([^"']*)/.exec(attributes)?.[1] : undefined;
    const element: Element = { children: [], clones };
    const id = /\sid\s*=\s*["']([^"']*)/.exec(attributes)?.[1];
    if (id !== undefined && !byId.has(id)) byId.set(id, element);
    open[open.length - 1].children.push(element);
    if (!attributes.endsWith('/')) open.push(element);
  }
  const count = (element: Element | undefined, depth: number): number => {
    if (!element) return 0;
    if (depth > LIMITS.svgNesting) throw new InputError(`nesting passes the limit of ${LIMITS.svgNesting} levels`);
    element.count ??= element.children.reduce(
      (sum, child) => sum + count(child, depth + 1),
      1 + count(byId.get(element.clones), depth + 1),
    );
    return element.count;
  };
  if (count(open[0], 0) - 1 > LIMITS.svgElements) throw tooMany;
}
