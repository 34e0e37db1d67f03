// `sessile init`: a starter scene, and the JSON Schema that gives editors completion for it.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import { packageFile } from '../../io/version.js';
import { makeFolder, writeAtomic } from '../../io/write/atomic.js';
import { sceneJsonSchema } from '../../scene/json-schema.js';
import { say } from './exit.js';

const SCHEMA_FILE = 'sessile.schema.json';

/** Each is a file in examples/. */
const STARTERS = {
  pad: 'nanolitres on a rectangular pad, in micrometres',
  cross: 'a drop spreading over two crossing stripes',
  chip: 'an array of drops on an array of pads',
  ramp: 'hysteresis of a 2D drop that is filled and emptied',
  well: 'an inkjet well that fills and overflows',
  posts: 'a drop on a field of posts',
  solder: 'a solder joint between two pads, with its force',
  film: 'a film that breaks up on hundreds of pads, in a timed run',
  dew: 'drops that grow and merge on a pattern, in real time',
};

export function define(command: Command): void {
  const starters = Object.entries(STARTERS).map(([name, what]) => `  sessile init --example ${name.padEnd(7)}${what}`);
  command
    .description('write a starter scene')
    .argument('[file]', 'a .json or .yaml file', 'scene.json')
    .addOption(new Option('--example <name>', 'the scene to start from').choices(Object.keys(STARTERS)).default('pad'))
    .option('-f, --force', 'replace an existing file')
    .addHelpText('after', `\nExamples:\n${starters.join('\n')}`)
    .action(init);
}

async function init(path: string, { example, force }: { example: string; force?: boolean }): Promise<void> {
  if (!force && existsSync(path))
    throw new InputError(`${path} exists. Add --force to replace it, or name another file.`);
  const json = readFileSync(packageFile(`examples/${example}.json`), 'utf8');
  const text = /\.ya?ml$/i.test(path)
    ? `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${(await import('js-yaml')).dump(JSON.parse(json))}`
    : json.replace('{', () => `{\n  "$schema": "./${SCHEMA_FILE}",`);
  makeFolder(dirname(path));
  writeAtomic(path, text);
  writeAtomic(join(dirname(path), SCHEMA_FILE), `${JSON.stringify(sceneJsonSchema(), null, 2)}\n`);
  const shown = /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  say(`Wrote ${path}, and ${SCHEMA_FILE} for completion in your editor. Next:`);
  say(`  sessile check ${shown}\n  sessile run ${shown} --out result`);
}
