// How a run ended, in a sentence for the terminal and the report.

import { shortNumber, written } from '../scene/amounts.js';
import type { Summary } from '../simulation/summary.js';
import type { Outcome } from '../solve/outcome.js';
import { meanContactAngle } from './contact.js';
import { secondsText } from './protocol-text.js';
import { shownEnergy } from './result.js';

export function succeeded({ status }: Pick<Outcome, 'status'>): boolean {
  return status === 'finished' || status === 'equilibrium' || status === 'vanished';
}

const percent = (share: number): string => (share < 1e-5 ? 'under 0.001%' : `${shortNumber(100 * share, 2)}%`);

export function verdict({ status, stable, sliding, reason, time, elapsed, errorEstimate, uncertain }: Outcome): string {
  const because = reason ? `: ${reason.replace(/\.$/, '')}` : '';
  const when = elapsed === undefined ? `at time ${shortNumber(time)}` : `after ${secondsText(elapsed)}`;
  const of = elapsed === undefined ? ' of the shape' : '';
  const estimate = errorEstimate === undefined ? '' : ` Estimated error${of}: ${percent(errorEstimate)}.`;
  const error = estimate + (uncertain ? ' The result is uncertain, and its error may be larger: see the warning.' : '');
  switch (status) {
    case 'finished':
      return `Finished ${when}, as the scene asks. The liquid may still be moving.${error}`;
    case 'equilibrium':
      return stable === false
        ? `Unstable equilibrium: this shape is a saddle, which a real drop would leave.${error}`
        : `Reached ${stable ? 'a stable ' : ''}equilibrium${elapsed ? ` ${when}` : ''}.${error}`;
    case 'vanished':
      return `No liquid is left ${when}.${error}`;
    case 'failed':
      return `The run failed${because}. The results show the last good state.`;
    default:
      return `${sliding ? 'Sliding, with no equilibrium' : 'Not converged'}${because}. The shape in the results is not at rest.`;
  }
}

/** Where the ground is textured, the largest drop's apparent angle comes first. */
export function describeAngles(drops: Summary['drops']): string {
  const mean = `${meanContactAngle(drops).toFixed(1)}°`;
  const { apparentAngle } = drops.reduce((a, b) => (b.volume > a.volume ? b : a));
  if (apparentAngle === undefined) return `mean contact angle ${mean}`;
  return `apparent angle ${apparentAngle.toFixed(1)}° (${mean} to the solid at its line)`;
}

export function describeEnergy(summary: Summary): string {
  const { value, label, units } = shownEnergy(summary, summary);
  return `${label} ${written(value, units, 5)}`;
}
