// The plots of energy and contact angle as the liquid moves.

import { CATEGORIES } from '../../src/io/picture/colour.js';
import type { Series } from '../../src/io/picture/plot.js';
import { element, showPlot } from '../page.js';
import type { Angles, Frame } from './solver/frame.js';

interface Sample extends Angles {
  step: number;
  volume: number;
  energy: number;
  /** Whether the liquid was at rest at this volume. */
  rested: boolean;
}

/** Older ones scroll out of the plots. */
const MOST_SAMPLES = 1500;
const REDRAW_MS = 120;
const HEIGHT = 112;
/** Degrees. A narrower axis would blow rounding up into a curve. */
const LEAST_ANGLE_SPAN = 10;

export class History {
  readonly against = element('against', HTMLSelectElement);
  private samples: Sample[] = [];
  private last: Frame['progress'] | undefined;
  private timer: number | undefined;

  constructor() {
    this.against.onchange = () => this.draw();
    new ResizeObserver(() => this.redrawSoon()).observe(element('energy-plot', HTMLElement));
  }

  clear(against: 'step' | 'volume'): void {
    this.samples = [];
    this.last = undefined;
    this.against.value = against;
  }

  record({ progress, energy, angles, end }: Frame): void {
    const { last, samples } = this;
    const steps = ({ steps, sharpSteps }: Frame['progress']): number => steps + sharpSteps;
    const previous = samples.at(-1);
    // The engine counts from zero again when an edit takes a scene off its script.
    const taken = steps(progress) - (last && steps(last) <= steps(progress) ? steps(last) : 0);
    const rested = end !== undefined || progress.stage > (last?.stage ?? 0);
    samples.push({ step: (previous?.step ?? 0) + taken, volume: progress.volume, energy, rested, ...angles });
    if (samples.length > MOST_SAMPLES)
      samples.splice(
        Math.max(
          0,
          samples.findIndex((each) => !each.rested),
        ),
        1,
      );
    this.last = progress;
    this.redrawSoon();
  }

  private redrawSoon(): void {
    this.timer ??= window.setTimeout(() => {
      this.timer = undefined;
      this.draw();
    }, REDRAW_MS);
  }

  /** Against volume only states of rest are shown, which is how hysteresis is plotted. */
  private draw(): void {
    const key = this.against.value === 'volume' ? 'volume' : 'step';
    const samples = this.samples.filter(({ rested }) => key === 'step' || rested);
    const line = (of: 'energy' | keyof Angles, colour: string): Series => ({
      points: samples.map((sample) => [sample[key], sample[of]]),
      style: key === 'volume' ? 'line+markers' : 'line',
      colour,
    });
    const x = { label: key === 'volume' ? 'Volume at rest' : 'Step' };
    const series = [line('energy', CATEGORIES[0])];
    showPlot(element('energy-plot', HTMLElement), { x, y: { label: 'Energy' }, series, height: HEIGHT });
    const angles = samples.flatMap(({ least, most }) => [least, most]).filter(Number.isFinite);
    const [low, high] = angles.length > 0 ? [Math.min(...angles), Math.max(...angles)] : [0, 180];
    const margin = Math.max(0.08 * (high - low), (LEAST_ANGLE_SPAN - high + low) / 2);
    showPlot(element('angle-plot', HTMLElement), {
      x,
      y: { label: 'Angle (°)', range: [low - margin, high + margin] },
      series: [line('least', CATEGORIES[5]), line('most', CATEGORIES[4]), line('mean', CATEGORIES[0])],
      height: HEIGHT,
    });
  }
}
