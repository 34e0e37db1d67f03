// `sessile init`: a starter scene, and the JSON Schema that gives editors completion for it.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { packageFile } from '../../io/version.js';
import { makeFolder, writeAtomic } from '../../io/write/atomic.js';
import { sceneJsonSchema } from '../../scene/json-schema.js';
import { quote, suggestion } from '../../scene/spelling.js';
import { say } from './exit.js';

const SCHEMA_FILE = 'sessile.schema.json';

const exampleText = (name: string): string => readFileSync(packageFile(`examples/${name}.json`), 'utf8');

/** Those at the top of examples/, which name no other file. */
function exampleNames(): string[] {
  return readdirSync(packageFile('examples'))
    .flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? [])
    .sort();
}

function listing(): string {
  const names = exampleNames();
  const width = Math.max(...names.map((name) => name.length)) + 2;
  const rows = names.map((name) => `  ${name.padEnd(width)}${JSON.parse(exampleText(name)).name}`);
  return `\nExamples, as in "sessile init --example pad":\n${rows.join('\n')}`;
}

export function define(command: Command): void {
  command
    .description('write a starter scene')
    .argument('[file]', 'a .json or .yaml file', 'scene.json')
    .option('--example <name>', 'the scene to start from', 'pad')
    .option('-f, --force', 'replace an existing file')
    .addHelpText('after', listing)
    .action(init);
}

async function init(path: string, { example, force }: { example: string; force?: boolean }): Promise<void> {
  if (!force && existsSync(path))
    throw new InputError(`${path} exists. Add --force to replace it, or name another file.`);
  const names = exampleNames();
  if (!names.includes(example))
    throw new InputError(`there is no example ${quote(example)}. ${suggestion(example, names)}`);
  const json = exampleText(example);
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
