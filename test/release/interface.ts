// All that a program can depend on in a built package, as lines of an owner and its members.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

export type Interface = Map<string, Set<string>>;

interface Entry {
  types: string;
  default: string;
}

/** By the name that is imported, with its condition where there are several. */
function entriesOf(root: string): [name: string, entry: Entry][] {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return Object.entries<string | Entry | Record<string, Entry>>(exports).flatMap(([path, target]) => {
    const name = `sessile${path.slice(1)}`;
    if (typeof target === 'string') return [];
    if ('types' in target) return [[name, target as Entry] as [string, Entry]];
    return Object.entries(target).map(([when, entry]): [string, Entry] => [
      when === 'default' ? name : `${name} in ${when}`,
      entry,
    ]);
  });
}

function add(found: Interface, owner: string, ...members: string[]): void {
  found.set(owner, new Set([...(found.get(owner) ?? []), ...members]));
}

/** Exported names, and under each its properties, methods, options and keywords, at every depth. */
function addDeclarations(found: Interface, root: string): void {
  const entries = entriesOf(root);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] };
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    options,
  );
  const checker = program.getTypeChecker();
  const named = new Map<string, ts.Type[]>();
  for (const [name, { types }] of entries) {
    const file = program.getSourceFile(join(root, types));
    if (!file) throw new Error(`${types} is missing. Run npm run build.`);
    for (const alias of checker.getExportsOfModule(checker.getSymbolAtLocation(file) as ts.Symbol)) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      add(found, `types of ${name}`, alias.name);
      named.set(alias.name, [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)]);
    }
  }
  const isPublic = ({ declarations = [], name }: ts.Symbol): boolean =>
    name !== 'prototype' &&
    declarations.every(
      (node) =>
        !program.isSourceFileDefaultLibrary(node.getSourceFile()) &&
        !node.getSourceFile().fileName.includes('@webgpu/types') &&
        !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier),
    );
  const walk = (path: string, type: ts.Type, above: ts.Type[]): void => {
    const into = (next: string, inner: ts.Type): void => walk(next, inner, [...above, type]);
    if (above.includes(type)) return;
    if (type.isStringLiteral()) add(found, path, JSON.stringify(type.value));
    if (type.isUnion()) for (const each of type.types) into(path, each);
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return;
    if (checker.isArrayType(type) || type.symbol?.name === 'Promise') {
      into(path, checker.getTypeArguments(type as ts.TypeReference)[0]);
      return;
    }
    if (checker.isTupleType(type)) return;
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      if (signature.declaration && ts.getCombinedModifierFlags(signature.declaration) & ts.ModifierFlags.Protected)
        continue;
      for (const [i, parameter] of signature.parameters.entries())
        into(`${path}(${i})`, checker.getTypeOfSymbol(parameter));
      into(`${path}()`, signature.getReturnType());
    }
    for (const property of type.getProperties().filter(isPublic)) {
      add(found, path, property.name);
      into(`${path}.${property.name}`, checker.getTypeOfSymbol(property));
    }
  };
  for (const [name, types] of named) for (const type of types) walk(name, type, []);
}

/** Each command's flags, from its help. */
function addCommands(found: Interface, root: string): void {
  const help = (...call: string[]): string =>
    execFileSync(process.execPath, [join(root, 'dist/cli.js'), ...call, '--help'], { encoding: 'utf8' });
  const flags = (text: string): string[] =>
    [...text.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap((match) => match.slice(1).filter(Boolean));
  const overview = help();
  const commands = [
    ...overview
      .split('Commands:')[1]
      .split('\n\n')[0]
      .matchAll(/^ {2}(\w+)/gm),
  ].map(([, name]) => name);
  add(found, '$ sessile', ...commands, ...flags(overview));
  for (const name of commands.filter((name) => name !== 'help')) add(found, `$ sessile ${name}`, ...flags(help(name)));
}

export async function interfaceOf(root: string): Promise<Interface> {
  const found: Interface = new Map();
  addCommands(found, root);
  for (const [name, entry] of entriesOf(root))
    add(found, name, ...Object.keys(await import(pathToFileURL(join(root, entry.default)).href)));
  addDeclarations(found, root);
  return found;
}
