// What `sessile run` says while it works, and at its end.

import { join } from 'node:path';
import { meanContactAngle } from '../../io/contact.js';
import { describePose, shownPoses, shownTorques } from '../../io/pose-text.js';
import { describeLimit, secondsText, shownForces } from '../../io/protocol-text.js';
import { quantity, type StoredSummary } from '../../io/result.js';
import { describeAngles, describeEnergy, succeeded, verdict } from '../../io/verdict.js';
import { stepOf } from '../../io/write/recording.js';
import { shortNumber, written } from '../../scene/amounts.js';
import type { Progress } from '../../solve/outcome.js';
import type { Problem } from '../../solve/problem.js';
import { say } from './exit.js';

const MOST_FORCES = 6;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function describeProgress(progress: Progress, { stop, ramp, stages, clock }: Problem): string {
  const protocol = ramp ?? stages;
  const { time, elapsed, stage, drops, moving, nodes } = progress;
  return [
    ...(typeof stop === 'string' ? [] : [`${Math.floor((100 * time) / stop.time)}%`]),
    ...(protocol ? [`stage ${stage + 1} of ${protocol.length}`] : []),
    `step ${stepOf(progress)}`,
    elapsed === undefined
      ? `time ${shortNumber(time, 3)}`
      : `at ${secondsText(elapsed, 3)}${clock?.duration ? ` of ${secondsText(clock.duration)}` : ''}`,
    drops > 1 && !clock ? `${moving} of ${drops} drops moving` : counted(drops, 'drop'),
    `${nodes} nodes`,
    `${Math.round(performance.now() / 1000)} s`,
  ].join(', ');
}

function describeLiquid(summary: StoredSummary): string {
  const { drops, unit } = summary;
  const height = drops.reduce((most, drop) => Math.max(most, drop.apexHeight), -Infinity);
  const angle = meanContactAngle(drops);
  // The highest point of a bath may be its level, and so nothing but rounding.
  const onWall = [
    ...(drops[0]?.bath && Math.abs(height) < 1e-3 * drops[0].bath.size ? [] : [`apex at ${quantity(height, unit)}`]),
    describeAngles(drops),
  ];
  return [
    drops[0]?.bath
      ? ['a bath', ...(drops.length > 1 ? [counted(drops.length - 1, 'drop')] : [])].join(' and ')
      : counted(drops.length, 'drop'),
    ...(Number.isFinite(angle) ? onWall : []),
    describeEnergy(summary),
  ].join(', ');
}

/** The vapour's rate, and the speed of the fastest drop. */
function describeRates({ volumeRate, drops, unit, dimension }: StoredSummary, { clock }: Problem): string[] {
  const speed = drops.reduce((most, { velocity = [] }) => Math.max(most, Math.hypot(...velocity)), 0);
  const rates = [
    ...(volumeRate
      ? [`${volumeRate < 0 ? 'losing' : 'gaining'} ${quantity(Math.abs(volumeRate), unit, dimension)}/s`]
      : []),
    ...(clock?.line && speed > 0
      ? [`${drops.length > 1 ? 'fastest ' : ''}centroid moving at ${quantity(speed, unit)}/s`]
      : []),
  ];
  return rates.length > 0 ? [rates.join(', ')] : [];
}

function describeStages({ stages }: StoredSummary, { ramp, stages: settings }: Problem): string[] {
  const planned = (ramp ?? settings)?.length;
  if (!stages || !planned) return [];
  const ended = stages.filter(succeeded).length;
  const how = stages.some(({ status }) => status === 'finished' || status === 'vanished') ? 'run' : 'at rest';
  const doubted = stages.filter(({ uncertain }) => uncertain).length;
  return [`${ended} of ${counted(planned, 'stage')} ${how}${doubted > 0 ? `, ${doubted} uncertain` : ''}`];
}

/** On a flat wall alone, the force is only the liquid's weight. */
function describeForces(summary: StoredSummary, { solid }: Problem): string[] {
  if (solid?.flatWall) return [];
  const { value: forces, units } = shownForces(summary, summary);
  const touched = forces.filter(([, force]) => force.some((part) => part !== 0));
  const times = summary.forcesN ? '' : ' × surface tension';
  const lines = touched
    .slice(0, MOST_FORCES)
    .map(([name, force]) => `force on ${name}: ${written(force, units)}${times}`);
  return touched.length > MOST_FORCES ? [...lines, `and on ${touched.length - MOST_FORCES} more solids`] : lines;
}

/** The torques that are not zero, and where the solids that moved are. */
function describeSolids(summary: StoredSummary): string[] {
  const { value, units } = shownTorques(summary, summary);
  const times = summary.torquesNm ? '' : ' × surface tension';
  const torques = [...value]
    .filter(([, torque]) => torque.some((part) => part !== 0))
    .map(([name, torque]) => `torque on ${name}: ${written(torque.length > 1 ? torque : torque[0], units)}${times}`);
  const poses = shownPoses(summary, summary).map(([name, { offset, rotation }]) =>
    describePose(name, offset, rotation.some(Boolean) ? rotation : undefined, summary),
  );
  const gap =
    summary.stiffness?.cover && summary.gap ? [`cover at a gap of ${quantity(summary.gap, summary.unit)}`] : [];
  return [...torques.slice(0, MOST_FORCES), ...gap, ...poses.slice(0, MOST_FORCES)];
}

/** Bad news is told even to those who asked for quiet. */
export function announce(
  summary: StoredSummary,
  problem: Problem,
  folder: string,
  { quiet, summaryOnly }: { quiet?: boolean; summaryOnly?: boolean },
): void {
  const { seconds, backend } = summary;
  if (!quiet || !succeeded(summary)) say(verdict(summary));
  if (!quiet) {
    const limit = describeLimit(summary, problem.limit);
    if (limit) say(limit);
    for (const line of [
      ...(summary.drops.length > 0 ? [describeLiquid(summary)] : []),
      ...describeRates(summary, problem),
      ...describeStages(summary, problem),
      ...describeForces(summary, problem),
      ...describeSolids(summary),
    ])
      say(`  ${line}`);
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
