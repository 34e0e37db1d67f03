// The report: one HTML file that needs no other file and no network.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { shortNumber } from '../../../scene/amounts.js';
import { meanContactAngle } from '../../contact.js';
import { escapeXml } from '../../escape.js';
import { describeLimit, describeSetting } from '../../protocol-text.js';
import type { Moment, Result } from '../../result.js';
import { describeAngles, describeEnergy, succeeded, verdict } from '../../verdict.js';
import { packageFile, VERSION } from '../../version.js';
import type { Album } from '../album.js';
import { stepOf } from '../recording.js';
import { momentCharts, pngUrl, runCharts } from './charts.js';
import { packGallery } from './packing.js';
import { tables } from './tables.js';
import { thin } from './thin.js';

function notices({ summary, problem }: Result): string {
  const tone = succeeded(summary) ? (summary.stable === false || summary.uncertain ? ' warning' : '') : ' error';
  const news = [describeLimit(summary, problem.limit) ?? [], verdict(summary)].flat().join(' ');
  const warnings = summary.warnings.map((warning) => `<p class="notice warning">Warning: ${escapeXml(warning)}</p>`);
  return [`<p class="notice${tone}">${escapeXml(news)}</p>`, ...warnings].join('\n');
}

function captionOf({ problem, summary, start }: Result, moment: Moment): string {
  const stage = moment.index;
  if (moment === start) return 'At the start';
  if (stage === undefined) return summary.limit ? 'At the limit' : 'The end of the run';
  const setting = problem.stages?.[stage] ?? { volume: problem.ramp?.[stage] };
  return `Stage ${stage}: ${describeSetting(setting, summary) || 'no change'}`;
}

/** The viewer shows it, since it does nothing without a script. */
function stepper(count: number): string {
  if (count < 2) return '';
  return `<div id="stepper" hidden><button id="back" type="button" aria-label="Previous stage">‹</button>
<input type="range" min="0" max="${count - 1}" value="${count - 1}" aria-label="Stage" autocomplete="off">
<button id="on" type="button" aria-label="Next stage">›</button><output></output></div>`;
}

/** `png` is the picture of the album's last model. */
export function* reportHtml(result: Result, album: Album, png: Buffer): Generator<string> {
  const { summary } = result;
  const { moments, models, centre, home } = album;
  const last = models[models.length - 1];
  const [viewer, style] = ['js', 'css'].map((kind) => readFileSync(packageFile(`dist/report/report.${kind}`), 'utf8'));
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(viewer).digest('base64')}'`;
  const title = escapeXml(result.title);
  const facts = [
    ...(Number.isFinite(meanContactAngle(summary.drops)) ? [describeAngles(summary.drops)] : []),
    describeEnergy(summary),
    ...(summary.unit ? [] : ['lengths have no unit']),
    `${stepOf(summary)} steps in ${shortNumber(summary.seconds.total, 2)} s`,
    `${summary.backend.kind} (${summary.backend.adapter})`,
    `sessile ${VERSION}`,
  ];
  const colours = last.wall
    ? 'The wall is coloured by its Young angle. '
    : last.solids
      ? 'Solids are coloured by their Young angle. '
      : '';
  const flux = last.fluxKey
    ? `${moments.at(-1) === result.start ? 'This is the start. ' : ''}The liquid is coloured by the volume that passes through it, per area and second. `
    : '';
  const handling = last.dimension === 3 ? 'Drag to turn, with Shift to move.' : 'Drag to move.';
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title} · sessile</title>
<style>${style}</style>
<h1>${title}</h1>
<div class="aside">${escapeXml(facts.join(' · '))}</div>
${notices(result)}
<figure id="picture"><img alt="The liquid on its solids" src="`;
  yield pngUrl(png);
  yield `">
<figcaption>${flux}${colours}${handling} Click, then scroll to zoom. Double-click to reset.</figcaption></figure>
${stepper(moments.length)}
`;
  for (const [i, charts] of momentCharts(result, moments, models, centre).entries()) {
    const caption = escapeXml(captionOf(result, moments[i]));
    yield `<div class="charts moment" data-caption="${caption}"${models[i] === last ? '' : ' hidden'}>${charts}</div>\n`;
  }
  yield `<div class="charts">${runCharts(result)}</div>\n${tables(result, last.size * (last.dropSize || 1))}\n`;
  yield '<script type="application/json" id="gallery">';
  const thinned = models.map((model) =>
    model.dimension === 3 ? { ...model, liquid: thin(model.liquid, models.length) } : model,
  );
  yield* packGallery({ models: thinned, home }, (array) =>
    Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64'),
  );
  yield `</script>\n<script>${viewer}</script>\n</html>\n`;
}
