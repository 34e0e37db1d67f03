// What `sessile run` says while it works, and at its end.

import { join } from 'node:path';
import { meanContactAngle } from '../../io/contact.js';
import { shortNumber } from '../../io/picture/plot.js';
import { quantity, type StoredSummary } from '../../io/result.js';
import { describeEnergy, succeeded, verdict } from '../../io/verdict.js';
import { stepOf } from '../../io/write/recording.js';
import type { Progress } from '../../solve/outcome.js';
import type { Problem } from '../../solve/problem.js';
import { say } from './exit.js';

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function describeProgress(progress: Progress, { stop, ramp }: Problem): string {
  const { time, stage, drops, moving, nodes } = progress;
  return [
    ...(typeof stop === 'string' ? [] : [`${Math.floor((100 * time) / stop.time)}%`]),
    ...(ramp ? [`stage ${stage + 1} of ${ramp.length}`] : []),
    `step ${stepOf(progress)}`,
    `time ${shortNumber(time, 3)}`,
    drops > 1 ? `${moving} of ${drops} drops moving` : counted(drops, 'drop'),
    `${nodes} nodes`,
    `${Math.round(performance.now() / 1000)} s`,
  ].join(', ');
}

function describeLiquid(summary: StoredSummary): string {
  const { drops, unit } = summary;
  const height = drops.reduce((most, drop) => Math.max(most, drop.apexHeight), -Infinity);
  const angle = meanContactAngle(drops);
  const onWall = [`apex at ${quantity(height, unit)}`, `mean contact angle ${angle.toFixed(1)}°`];
  return [counted(drops.length, 'drop'), ...(Number.isFinite(angle) ? onWall : []), describeEnergy(summary)].join(', ');
}

/** Bad news is told even to those who asked for quiet. */
export function announce(
  summary: StoredSummary,
  folder: string,
  { quiet, summaryOnly }: { quiet?: boolean; summaryOnly?: boolean },
): void {
  const { seconds, backend } = summary;
  if (!quiet || !succeeded(summary)) say(verdict(summary));
  if (!quiet) {
    say(`  ${describeLiquid(summary)}`);
    say(
      `  ${counted(stepOf(summary), 'step')} in ${seconds.total.toFixed(1)} s on ${backend.kind} (${backend.adapter})`,
    );
  }
  for (const warning of summary.warnings) say(`warning: ${warning}`);
  if (summary.interrupted)
    say('A checkpoint is saved. To go on, run the command again with --resume, and without --force.');
  if (!quiet)
    say(
      `Results: ${join(folder, summaryOnly ? 'summary.json' : 'report.html')}${summaryOnly ? '' : ' and the files beside it'}`,
    );
}
