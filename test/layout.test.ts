import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** Each may import from those before it. docs/development.md says what they do. */
const LAYERS = [
  ...['errors.ts', 'generated', 'numerics', 'compute', 'nufft', 'mesh', 'solid', 'vapour', 'energy', 'solve'],
  ...['heat', 'scene', 'simulation', 'index.ts', 'io', 'node.ts', 'app'],
];
const layerOf = (file: string): number => LAYERS.indexOf(file.split('/')[0]);
const needsNode = (file: string): boolean => layerOf(file) >= LAYERS.indexOf('io') || /\bnode(\/|\.ts$)/.test(file);

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
/** Those of types and those made at run time count too. */
const imports = new Map(
  sources.map((file) => [
    file,
    ts
      .preProcessFile(readFileSync(`src/${file}`, 'utf8'))
      .importedFiles.map(({ fileName: name }) =>
        name.startsWith('.') ? posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts') : name,
      ),
  ]),
);
const edges = [...imports].flatMap(([from, targets]) => targets.map((to) => ({ from, to })));
const ownEdges = edges.filter(({ to }) => imports.has(to));

test('imports point down the layout', () => {
  expect(ownEdges.length).toBeGreaterThan(sources.length);
  expect(sources.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(ownEdges.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test('no import closes a cycle, not even one of types', () => {
  const cycles: string[] = [];
  const visited = new Set<string>();
  const visit = (file: string, path: string[]): void => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
  };
  for (const file of sources) visit(file, []);
  expect(cycles).toEqual([]);
});

test('what runs in a browser imports nothing that needs Node', () => {
  const ofNode = (name: string): boolean => name.startsWith('node:') || (imports.has(name) && needsNode(name));
  expect(edges.filter(({ from, to }) => !needsNode(from) && ofNode(to))).toEqual([]);
});
