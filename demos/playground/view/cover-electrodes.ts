// The cover's rim and its electrodes, drawn over the picture of either view.

import { element } from '../../page.js';
import type { Viewport } from './viewport.js';

export function showCoverElectrodes({ camera, subject }: Viewport): void {
  const { height = 0, electrodes = [], voltages = {} } = subject?.cover ?? {};
  const paths = { off: '', on: '', rim: '' };
  if (subject?.cover && subject.dimension === 3) {
    const [[x0, y0], [x1, y1]] = [subject.plate.low, subject.plate.high];
    paths.rim = `M${[x0, x1, x1, x0].map((x, i) => camera.pixelOf(x, i < 2 ? y0 : y1, height)).join('L')}Z`;
  }
  for (const { x, y, name } of electrodes) {
    const pixel = camera.pixelOf(x, y, height).map((part) => part.toFixed(1));
    paths[Object.hasOwn(voltages, name) && voltages[name] !== 0 ? 'on' : 'off'] += `M${pixel}h0`;
  }
  for (const [state, path] of Object.entries(paths)) element(`cover-${state}`, SVGPathElement).setAttribute('d', path);
}
