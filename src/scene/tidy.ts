// Rewrites data as people type it into the form that a schema expects, and refuses what is ambiguous.

import type { core } from 'zod/mini';
import { KeyError, type KeyPath } from './document.js';
import { fold, quote, suggestion } from './spelling.js';

type Schema = core.$ZodType;
type Entries = Record<string, unknown>;

const NUMBER = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?[\d.]*\d,\d[^,()]*$/;

/**
 * Follows the schema through the data. Keys and choices may be in any letter case, numbers and booleans in quotes,
 * and a list of one may go without its brackets. A null counts as left out. What cannot be mended is left for the
 * schema to refuse. The data itself is not changed.
 */
export function tidy(schema: Schema, value: unknown, path: KeyPath): unknown {
  const def = definition(schema);
  if (typeof value === 'number' && def.type !== 'array' && def.type !== 'tuple') return value;
  switch (def.type) {
    case 'object':
      return isEntries(value) ? tidyObject(def, value, path) : value;
    case 'record':
      if (!isEntries(value)) return value;
      return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, tidy(def.valueType, v, [...path, k])]));
    case 'array':
      return tidyList(schema, value, path, () => def.element);
    case 'tuple':
      return tidyList(schema, value, path, (i) => def.items[i] ?? def.rest);
    case 'union':
      return tidyUnion(def, value, path);
    case 'number':
      return tidyNumber(value, path);
    case 'boolean':
      return choose([true, false], value);
    case 'enum':
    case 'literal':
      return choose(choices(schema), value);
    default:
      return value;
  }
}

export function isEntries(value: unknown): value is Entries {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The schema beneath any wrappers. */
function unwrap(schema: Schema): core.$ZodTypes {
  const { def } = (schema as core.$ZodTypes)._zod;
  if ('innerType' in def) return unwrap(def.innerType);
  if (def.type === 'pipe') return unwrap(def.in);
  return def.type === 'lazy' ? unwrap(def.getter()) : (schema as core.$ZodTypes);
}

function definition(schema: Schema): core.$ZodTypes['_zod']['def'] {
  return unwrap(schema)._zod.def;
}

function choices(schema: Schema): unknown[] {
  return [...(unwrap(schema)._zod.values ?? [])];
}

function choose(known: readonly unknown[], value: unknown): unknown {
  if (typeof value !== 'string' || known.includes(value)) return value;
  const number = NUMBER.test(value.trim()) ? Number(value) : undefined;
  return known.find((k) => (typeof k === 'number' ? k === number : fold(String(k)) === fold(value))) ?? value;
}

function tidyNumber(value: unknown, path: KeyPath): unknown {
  const single: unknown = Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (typeof single !== 'string') return single;
  const text = single.trim().replace(/^[−–]/, '-');
  if (DECIMAL_COMMA.test(text)) {
    throw new KeyError(path, `${quote(single)} has a comma. Write a decimal point, and no thousands separator.`);
  }
  return NUMBER.test(text) ? Number(text) : text;
}

function tidyList(schema: Schema, value: unknown, path: KeyPath, item: (i: number) => Schema | null): unknown {
  if (value === undefined) return value;
  const list: unknown[] = Array.isArray(value) ? value : [value];
  // The schema would look at the length only after it had checked every entry.
  for (const check of definition(schema).checks ?? []) {
    const { def } = (check as core.$ZodChecks)._zod;
    if (def.check === 'max_length' && list.length > def.maximum) throw new KeyError(path, tooMany(list, def.maximum));
  }
  return list.map((entry, i) => {
    const inner = item(i);
    return inner ? tidy(inner, entry, [...path, i]) : entry;
  });
}

export function tooMany(list: readonly unknown[], maximum: number): string {
  const split = list.length <= 2 * maximum && maximum <= 3 && list.every(Number.isInteger);
  const hint = split ? ' If these are decimal commas, write points.' : '';
  return `has ${list.length} entries, and the limit is ${maximum}.${hint}`;
}

function tidyObject(def: core.$ZodObjectDef, value: Entries, path: KeyPath): Entries {
  const known = Object.keys(def.shape);
  const rest = def.catchall && definition(def.catchall).type !== 'never' ? def.catchall : undefined;
  const entries = new Map<string, unknown>();
  for (const [typed, entry] of Object.entries(value)) {
    const key = Object.hasOwn(def.shape, typed) ? typed : known.find((name) => fold(name) === fold(typed));
    if (key === undefined && !rest) {
      const hint = /^\d+$/.test(typed) ? 'If it follows a decimal comma, write a point.' : suggestion(typed, known);
      throw new KeyError([...path, typed], `is not a known key here. ${hint}`);
    }
    const name = key ?? typed;
    if (entries.has(name)) throw new KeyError([...path, typed], `repeats the key "${name}". Keep one of them.`);
    const inner = key === undefined ? rest : def.shape[key];
    const absent = entry === undefined || (entry === null && !takesNull(inner));
    entries.set(name, absent || !inner ? undefined : tidy(inner, entry, [...path, name]));
  }
  return Object.fromEntries([...entries].filter(([, entry]) => entry !== undefined));
}

function takesNull(schema: Schema | undefined): boolean {
  const def = (schema as core.$ZodTypes | undefined)?._zod.def;
  return def !== undefined && (def.type === 'nullable' || ('innerType' in def && takesNull(def.innerType)));
}

/** A union's alternatives, by the kind of value that each takes. */
interface Alternatives {
  objects: core.$ZodObjectDef[];
  list?: Schema;
  scalars: Schema[];
  /** Where a key tells the objects apart: the object for each of its values. */
  tagged: Map<unknown, core.$ZodObjectDef>;
}

/** Schemas never change, and a list asks the same of one for each of its entries. */
const knownAlternatives = new WeakMap<core.$ZodUnionDef, Alternatives>();

function alternativesOf(def: core.$ZodUnionDef): Alternatives {
  const known = knownAlternatives.get(def);
  if (known) return known;
  const ofType = (...types: string[]): Schema[] =>
    optionsOf(def).filter((option) => types.includes(definition(option).type));
  const objects = ofType('object').map((option) => definition(option) as core.$ZodObjectDef);
  const tagsOf = ({ shape }: core.$ZodObjectDef): unknown[] =>
    'discriminator' in def ? [...(shape[String(def.discriminator)]._zod.values ?? [])] : [];
  const alternatives = {
    objects,
    list: ofType('array', 'tuple')[0],
    scalars: ofType('enum', 'literal', 'boolean', 'number'),
    tagged: new Map(objects.flatMap((object) => tagsOf(object).map((tag) => [tag, object]))),
  };
  knownAlternatives.set(def, alternatives);
  return alternatives;
}

function optionsOf(def: core.$ZodUnionDef): Schema[] {
  return def.options.flatMap((option) => {
    const inner = definition(option);
    return inner.type === 'union' ? optionsOf(inner) : [option];
  });
}

/** Picks the alternative that the value was meant as. */
function tidyUnion(def: core.$ZodUnionDef, value: unknown, path: KeyPath): unknown {
  const alternatives = alternativesOf(def);
  const { objects, list, scalars } = alternatives;
  if (isEntries(value)) {
    if ('discriminator' in def) return tidyTagged(alternatives, String(def.discriminator), value, path);
    const typed = Object.keys(value).map(fold);
    const fit = ({ shape }: core.$ZodObjectDef): number =>
      Object.keys(shape).filter((key) => typed.includes(fold(key))).length;
    const [best] = objects.toSorted((a, b) => fit(b) - fit(a));
    return best ? tidyObject(best, value, path) : value;
  }
  if (list && Array.isArray(value)) return tidy(list, value, path);
  return scalars.reduce((v, option) => tidy(option, v, path), value);
}

function tidyTagged({ objects, tagged }: Alternatives, tag: string, value: Entries, path: KeyPath): Entries {
  const typed = tag in value ? tag : Object.keys(value).find((key) => fold(key) === fold(tag));
  const known = [...tagged.keys()].filter((choice) => choice !== undefined);
  const chosen = choose(known, typed === undefined ? undefined : (value[typed] ?? undefined));
  const match = tagged.get(chosen);
  if (match) return tidyObject(match, value, path);
  const names = known.map(String);
  if (chosen !== undefined) {
    throw new KeyError([...path, tag], `${quote(chosen)} is not known. ${suggestion(String(chosen), names)}`);
  }
  // A misspelt key is the likelier fault, and has the more useful message.
  tidyObject({ type: 'object', shape: Object.assign({}, ...objects.map(({ shape }) => shape)) }, value, path);
  throw new KeyError([...path, tag], `is missing. Choose from: ${names.join(', ')}.`);
}
