// The plots of energy, or with vapour of volume, and contact angle as the liquid moves.

import { CATEGORIES } from '../../src/io/picture/colour.js';
import type { Series } from '../../src/io/picture/plot.js';
import { SECONDS, spatial } from '../../src/scene/amounts.js';
import { element, showPlot, write } from '../page.js';
import type { Angles, Frame, Setting } from './solver/frame.js';

interface Sample extends Angles {
  step: number;
  elapsed: number;
  volume: number;
  energy: number;
  /** Whether the liquid was at rest at this volume. */
  rested: boolean;
}

const AXES = { step: 'Step', volume: 'Volume at rest', elapsed: 'Time' };
type Against = keyof typeof AXES;

/** Older ones scroll out of the plots. */
const MOST_SAMPLES = 1500;
const REDRAW_MS = 120;
const HEIGHT = 112;
/** A narrower axis would blow rounding up into a curve: in degrees, and of an energy or a volume. */
const LEAST_ANGLE_SPAN = 10;
const LEAST_SHARE = 0.02;

function rangeOf(values: readonly number[], leastSpan: number): [number, number] | undefined {
  const [low, high] = [Math.min, Math.max].map((extreme) => extreme(...values.filter(Number.isFinite)));
  const margin = Math.max(0.08 * (high - low), (leastSpan - high + low) / 2);
  return margin > 0 && low <= high ? [low - margin, high + margin] : undefined;
}

export class History {
  readonly against = element('against', HTMLSelectElement);
  private setting: Setting | undefined;
  private dries = false;
  private samples: Sample[] = [];
  private last: Frame['progress'] | undefined;
  private timer: number | undefined;

  constructor() {
    this.against.onchange = () => this.draw();
    new ResizeObserver(() => this.redrawSoon()).observe(element('energy-plot', HTMLElement));
  }

  clear(against: Against, setting: Setting): void {
    this.setting = setting;
    this.against.options[2].hidden = against !== 'elapsed';
    this.samples = [];
    this.last = undefined;
    this.against.value = against;
  }

  record({ progress, energy, angles, humidity, end }: Frame): void {
    this.dries = humidity !== undefined;
    const { last, samples } = this;
    const steps = ({ steps, sharpSteps }: Frame['progress']): number => steps + sharpSteps;
    const previous = samples.at(-1);
    // The engine counts from zero again when an edit takes a scene off its script.
    const taken = steps(progress) - (last && steps(last) <= steps(progress) ? steps(last) : 0);
    const rested = end !== undefined || progress.stage > (last?.stage ?? 0);
    const { elapsed = 0 } = progress;
    const passed = elapsed - (last?.elapsed && last.elapsed <= elapsed ? last.elapsed : 0);
    samples.push({
      step: (previous?.step ?? 0) + taken,
      elapsed: (previous?.elapsed ?? 0) + passed,
      volume: progress.volume,
      energy,
      rested,
      ...angles,
    });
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
    const key = this.against.value as Against;
    const samples = this.samples.filter(({ rested }) => key !== 'volume' || rested);
    const line = (of: 'energy' | 'volume' | keyof Angles, colour: string): Series => ({
      points: samples.map((sample) => [sample[key], sample[of]]),
      style: key === 'volume' ? 'line+markers' : 'line',
      colour,
    });
    const { unit = null, dimension = 3 } = this.setting ?? {};
    const units = {
      step: [],
      elapsed: SECONDS,
      volume: spatial(unit, dimension),
      energy: spatial(unit, dimension - 1),
    };
    const x = { label: AXES[key], units: units[key] };
    const [plotted, label] =
      key === 'elapsed' && this.dries ? (['volume', 'Volume'] as const) : (['energy', 'Energy'] as const);
    write('plotted', `${label} against`);
    const amounts = samples.map((sample) => sample[plotted]);
    const range = rangeOf(amounts, LEAST_SHARE * Math.abs(amounts[0]));
    showPlot(element('energy-plot', HTMLElement), {
      x,
      y: { label: plotted === 'energy' ? 'Energy / γ' : label, units: units[plotted], range },
      series: [line(plotted, CATEGORIES[0])],
      height: HEIGHT,
    });
    const angles = samples.flatMap(({ least, most }) => [least, most]);
    showPlot(element('angle-plot', HTMLElement), {
      x,
      y: { label: 'Angle (°)', range: rangeOf(angles, LEAST_ANGLE_SPAN) ?? [0, 180] },
      series: [line('least', CATEGORIES[5]), line('most', CATEGORIES[4]), line('mean', CATEGORIES[0])],
      height: HEIGHT,
    });
  }
}
