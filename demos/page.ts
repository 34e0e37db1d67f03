// What the pages share: finding their elements, and showing messages and plots in them.

import { type Plot, plotSvg } from '../src/io/picture/plot.js';

/** What `plotSvg` adds around the axes, in pixels. */
const PLOT_MARGINS = 100;

export function element<T extends Element>(id: string, kind: abstract new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/** As text, never as markup. An element that says the same already is left alone, so it is not read aloud again. */
export function write(id: string, text: string): void {
  const target = element(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** As wide as its holder. */
export function showPlot(holder: HTMLElement, plot: Plot): void {
  const svg = plotSvg({ ...plot, width: Math.max(PLOT_MARGINS, holder.clientWidth - PLOT_MARGINS) });
  holder.replaceChildren(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
}
