// `sessile merge`: makes the table and the diagram of a sweep that ran in shards.

import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { pointsOf } from '../sweep/grid.js';
import { mergeFolders } from '../sweep/merge.js';
import { writeReport } from '../sweep/report.js';
import { say } from './exit.js';
import { forceOption, outOption } from './options.js';
import { conclude, warn } from './sweep-report.js';

const MOST_LISTED = 20;

const EXAMPLES = `
Examples:
  sessile merge study                 the shards wrote into one folder
  sessile merge part-* --out study    each had a folder of its own`;

export function define(command: Command): void {
  command
    .description("make the table and the phase diagram from a sweep's shards")
    .argument('<folders...>', 'the folders that the shards wrote')
    .addOption(outOption().makeOptionMandatory(false))
    .addOption(forceOption())
    .addHelpText('after', EXAMPLES)
    .action(merge);
}

function merge(folders: string[], { out, force }: { out?: string; force?: boolean }): void {
  if (!out && folders.length > 1) throw new InputError('give a folder for the merged results, with --out <dir>');
  const { store, results } = mergeFolders(folders, out || folders[0], warn, force);
  const points = pointsOf(store.manifest.axes);
  const missing = points.filter((point) => !results.has(point));
  if (missing.length > 0) {
    const listed = missing.slice(0, MOST_LISTED).join(', ') + (missing.length > MOST_LISTED ? ', …' : '');
    warn(`no shard has these points: ${listed}. Run the shards again; finished points are skipped.`);
  }
  conclude(points, results);
  say(`Wrote ${writeReport(store, results).join(', ')}`);
}
