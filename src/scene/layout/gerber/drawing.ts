// Gerber files (RS-274X, X2 and X3): commands that a plotter follows in order.

import { InputError } from '../../../errors.js';
import { Cell } from '../../../solid/pattern/outline/artwork.js';
import { quote } from '../../spelling.js';
import { type Drawing, faultAt, unknown } from '../drawing.js';
import { Plotter } from './plotter.js';

export function readGerber(text: string): Drawing {
  const plotter = new Plotter();
  // An extended command stands between two % signs, and any other ends in a star.
  const command = /\s*(?:%([^%]*)%|(G0*4(?!\d)[^*]*|[^*%]*)\*)/y;
  for (let at = 0; !plotter.ended; at = command.lastIndex) {
    const match = command.exec(text);
    try {
      if (!match) throw new InputError(cutShort(text.slice(at)));
      if (match[1] !== undefined) plotter.set(match[1].replace(/\s+/g, '').split('*').filter(Boolean));
      else plotter.run(match[2].replace(/\s+/g, ''));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const start = at + Math.max(0, text.slice(at).search(/\S/));
      throw faultAt(text.slice(0, start).split('\n').length, error.message);
    }
  }
  const drawn = { cell: new Cell(plotter.items), warnings: plotter.remarks.warnings };
  if (/[*%]\s*[%GDX][^*]*\*/.test(text.slice(command.lastIndex - 1)))
    drawn.warnings.push('skips what follows its M02.');
  return {
    format: 'Gerber',
    metres: plotter.metres,
    grid: plotter.grid,
    layers: [],
    names: [],
    draw: ({ layer, cell }) => {
      if (layer !== undefined) throw unknown('layer', layer, []);
      if (cell !== undefined) throw unknown('cell', cell, []);
      return drawn;
    },
  };
}

function cutShort(rest: string): string {
  const unended = /^[^%][^%]*(?=%)/.exec(rest.trimStart())?.[0];
  if (unended) return `${quote(unended.trim())} is no command: it has no "*" at its end`;
  return 'the file is cut short: Gerber ends with "M02*"';
}
